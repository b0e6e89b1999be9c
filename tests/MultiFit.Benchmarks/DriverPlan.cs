using MultiFit.Spark.StandIn;

namespace MultiFit.Benchmarks;

/// <summary>
/// The driver's share of a scan on Spark: the whole command against the stand-in, less the stand-in's own work.
/// </summary>
internal static class DriverPlan
{
    private const int Repeats = 5;

    public static IEnumerable<Comparison> AgainstInProcess(Fixtures fixtures)
    {
        string[] scan = Fixtures.ScanOf(fixtures.UsualParquet(new Workload(10_000_000)));
        Measurement local = Measurement.OfCommand(Repeats, fixtures.Multifit, scan), share = Share(fixtures.Multifit, scan);
        share.RequireSameAnswer(local);
        const string Work = "10 million fetched rows × 4, or 320 MB: the whole command, beyond the server's time";
        yield return Comparison.Cost(Work, share, "the command in process, from Snappy Parquet", local);
    }

    // Sending the batches counts as ours, though the stand-in does it on the same cores.
    private static Measurement Share(string multifit, string[] scan)
    {
        using var service = new StandInService(Environment.CurrentDirectory);
        LoopbackServer server = LoopbackServer.Start(service).GetAwaiter().GetResult();
        try
        {
            Measurement[] runs = [.. Enumerable.Range(0, Repeats).Select(_ => Once()).OrderBy(run => run.Seconds)];
            return runs[Repeats / 2] with { PeakBytes = runs.Max(run => run.PeakBytes) };
        }
        finally
        {
            server.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }

        Measurement Once()
        {
            TimeSpan before = service.Working;
            Measurement whole = Measurement.OfCommand(0, multifit, [.. scan, "--remote", server.Address, "--plan", "driver"]);
            return whole with { Seconds = whole.Seconds - (service.Working - before).TotalSeconds };
        }
    }
}
