namespace MultiFit.Benchmarks;

/// <summary>The whole command against that of an earlier release, on the files of the other groups.</summary>
internal static class EarlierRelease
{
    private const int Repeats = 21;

    public static IEnumerable<Comparison> Compare(Fixtures fixtures, string earlier)
    {
        Comparison Of(string work, string[] arguments)
        {
            Measurement[] both = Measurement.InTurns(Repeats, [fixtures.Multifit, earlier], arguments);
            return Comparison.Faster(work, both[0], ("the earlier release", both[1]));
        }

        var large = new Workload(10_000_000);
        Workload linear = new(200_000) { Linear = true }, cohort = large with { Samples = 1000 };
        string interleaved = fixtures.UsualParquet(cohort with { Interleaved = true });
        yield return Of("the README's sample", Fixtures.SampleScan);
        yield return Of("200,000 rows, 2×2, linear trend, from CSV", Fixtures.ScanOf(fixtures.Csv(linear)));
        yield return Of("10 million independent rows, 2×2, from Parquet", Fixtures.ScanOf(fixtures.UsualParquet(large)));
        yield return Of("1,000 samples of 10,000 rows", Fixtures.ScanOf(fixtures.UsualParquet(cohort), "--by", "sample"));
        yield return Of("the same, interleaved", Fixtures.ScanOf(interleaved, "--by", "sample"));
    }
}
