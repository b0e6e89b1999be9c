using MultiFit.Engine;
using MultiFit.Spark.Engine;

namespace MultiFit.Spark.Tests;

public sealed class CostTests : IDisposable
{
    private const string Noise = "hash(i) % 1000003 / 7 AS x, hash(i + 1e9) % 1000003 / 7 AS y";

    private readonly ScratchFolder folder = new();
    private readonly Recorder session = new();

    public void Dispose()
    {
        session.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void A_thousand_samples_take_two_statements_a_resolution_and_finished_ones_drop_out()
    {
        // Only every hundredth sample is large enough to go on.
        string file = Simulated.Parquet(folder["cohort.parquet"], $"{Simulated.Pair}, CASE WHEN i < 30000 THEN i % 1000 ELSE i % 10 * 100 END AS k", 36_000);
        using SparkEngine engine = Engines.Open(session, Engines.Request(file) with { By = "k" });
        var starts = new List<int>();
        IReadOnlyList<ScanResult> results = Scanner.Run(engine, new() { MaxResolution = 4 }, new Each(_ => starts.Add(session.Log.Count)), default);

        Assert.Equal((1000, 5), (results.Count, starts.Count));
        int[] statements = [.. starts.Skip(1).Append(session.Log.Count).Zip(starts, (end, start) => end - start)];
        const int DrawAndHistogram = 2;
        Assert.InRange(statements[0], 1, DrawAndHistogram + 2);
        Assert.All(statements[1..], count => Assert.InRange(count, 1, 2));
        Assert.InRange(session.Log[^1].Sql.Split("WHERE s IN (")[1].Split(')')[0].Split(',').Length, 1, 10);
    }

    [Fact]
    public void The_rows_returned_do_not_grow_with_the_table()
    {
        long Returned(int rows)
        {
            session.Log.Clear();
            Assert.Equal(
                rows, SparkIndependence.Scan(session, Engines.Request(Simulated.Parquet(folder[$"{rows}.parquet"], Noise, rows)), Engines.Shallow).Rows);
            return session.Log.Sum(statement => statement.Rows.Count);
        }

        long small = Returned(20_000), large = Returned(200_000);
        Assert.InRange(large, small * 0.9, small * 1.1);
        Assert.InRange(large, 1, 7000);
    }

    [Theory]
    [InlineData(1, 4, 10L, 1)]
    [InlineData(1, 4, 10_000_000L, 1024)]
    [InlineData(1, 4, 10_000_000_000_000L, 62_500)]
    [InlineData(1000, 4, 1_000_000L, 62)]
    [InlineData(100_000, 100, 1_000_000L, 1)]
    public void The_histogram_is_bounded_for_any_table(int samples, int columns, long rows, int buckets) =>
        Assert.Equal(buckets, Histogram.BucketsFor([.. Enumerable.Repeat(new SampleCensus(null, rows, rows), samples)], columns));

    [Fact]
    public void Text_is_cached_and_local_Parquet_is_not_and_a_cluster_may_refuse_the_cache()
    {
        Engines.AssertAgree(Engines.Request(Simulated.Parquet(folder["a.parquet"])), session: session);
        Assert.False(session.Sent("CACHE"));
        TableRequest text = Engines.Request(folder.Write("a.csv", Simulated.PlainText()));
        Engines.AssertAgree(text, session: session);
        Assert.True(session.Sent("CACHE LAZY TABLE") && session.Sent("UNCACHE TABLE"));

        session.Before = sql => sql.Contains("CACHE") ? throw new NotSupportedException("[NOT_SUPPORTED_WITH_SERVERLESS] CACHE TABLE") : sql;
        Engines.AssertAgree(text, session: session);
    }

    private sealed class Each(Action<ScanProgress> report) : IProgress<ScanProgress>
    {
        public void Report(ScanProgress value) => report(value);
    }
}
