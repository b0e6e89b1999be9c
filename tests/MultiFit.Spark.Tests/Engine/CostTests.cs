using MultiFit.Engine;
using MultiFit.Folds;
using MultiFit.Spark.Ordering;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Tests;

/// <summary>What the distributed plan asks of the cluster.</summary>
public sealed class CostTests : IDisposable
{
    private const string Noise = """
        hash(i) % 1000000007 / 7 AS x1, hash(i + 1e9) % 1000000007 / 7 AS x2,
        hash(i + 2e9) % 1000000007 / 7 AS y1, hash(i + 3e9) % 1000000007 / 7 AS y2
        """;

    private readonly ScratchFolder folder = new();
    private readonly Recorder session = new();

    public void Dispose()
    {
        session.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void An_independent_two_by_two_scan_at_the_defaults_takes_five_passes()
    {
        ScanResult result = SparkIndependence.Scan(session, NoiseRequest(20_000));
        Assert.InRange(result.Tested, 36, 200);
        Assert.Equal(["census", "draw", "histogram", "cuts", "counts"], session.Passes);
    }

    [Theory]
    [InlineData("hash(i) % 1000003 / 7", false)]
    [InlineData("i", true)]
    [InlineData("CASE WHEN i < 5000 THEN 0 ELSE hash(i) % 1000003 / 1000003 END", true)]
    public void The_first_rows_of_a_large_table_save_the_draw_if_they_are_like_the_rest(string x, bool draws)
    {
        string file = Simulated.Parquet(folder["a.parquet"], $"{x} AS x, hash(i + 1e9) % 1000003 / 7 AS y", 40_000);
        Engines.AssertAgree(Engines.Request(file), Engines.Shallow, new SparkTuning { RowsWorthAPilot = 0 }, session);
        Assert.Equal(draws, session.Passes.Contains("draw"));
        Assert.Single(session.Log, statement => statement.Sql.Contains(": some rows */"));
    }

    [Theory]
    [InlineData("hash(i) % 1000003 / 7", true)]
    [InlineData("CASE WHEN i % 3 = 0 THEN CAST('-inf' AS DOUBLE) ELSE i END", false)]
    public void A_few_cuts_are_sought_only_in_the_rows_near_them_unless_a_bucket_has_no_end(string x, bool isFiltered)
    {
        string file = Simulated.Parquet(folder["a.parquet"], $"{x} AS x, hash(i + 1e9) % 1000003 / 7 AS y", 5_000);
        Engines.AssertAgree(Engines.Request(file), new ScanOptions { MaxResolution = 1 }, session: session);
        Assert.Equal(isFiltered, session.Log.Find(statement => Recorder.IsTies(statement.Sql))!.Sql.Contains("abs(v0 - "));
    }

    [Theory]
    [InlineData(2_000, 4, 1)]
    [InlineData(40_000, 4, 2)]
    public void The_exhaustive_resolutions_share_one_pass_while_their_cells_are_few(int rows, int resolution, int passes)
    {
        var options = new ScanOptions { ExhaustiveResolution = resolution, MaxResolution = resolution };
        Engines.AssertAgree(NoiseRequest(rows), options, session: session);
        Assert.Equal(["census", "draw", "histogram", "cuts", .. Enumerable.Repeat("counts", passes)], session.Passes);
    }

    [Fact]
    public void Ties_cost_a_further_search_for_cuts_but_no_further_count()
    {
        const string MostlyZero = "CASE WHEN i % 10 < 7 THEN 0 ELSE i END AS x, i * 7 % 997 AS y";
        string file = Simulated.Parquet(folder["a.parquet"], MostlyZero, 5000);
        Engines.AssertAgree(Engines.Request(file), Engines.Shallow, session: session);
        Assert.Equal(["census", "draw", "histogram", "cuts", "cuts", "counts"], session.Passes);
    }

    [Fact]
    public void Strengths_and_wordings_reuse_the_runs_that_the_scan_found()
    {
        string file = Simulated.Parquet(folder["a.parquet"], "i AS x, i + hash(i) % 1000003 / 500 AS y", 4096);
        ScanResult result = SparkIndependence.Scan(session, Engines.Request(file), new ScanOptions { MaxResolution = 4 });
        Assert.NotNull(result.Pairs[0].Strength);
        Assert.Equal(["census", "draw", "histogram", "cuts", "counts", "counts", "counts", "grids"], session.Passes);
    }

    [Theory]
    [InlineData(64, 15)]
    [InlineData(4, 3)]
    public void The_look_ahead_stops_where_its_buckets_would_hold_too_many_rows(int buckets, int positionsPerColumn)
    {
        TableRequest request = NoiseRequest(80_000);
        using TableEngine engine = Engines.Open(session, request, new SparkTuning { Buckets = buckets });
        Scanner.Run(engine, new ScanOptions { Threshold = 0 }, null, default);

        // Each position comes with the one below it.
        Assert.Equal(4 * 2 * positionsPerColumn, session.Log.Single(statement => Recorder.IsTies(statement.Sql)).Rows.Count);
    }

    [Fact]
    public void A_thousand_samples_take_two_statements_a_resolution_and_finished_ones_drop_out()
    {
        // Only every hundredth sample is large enough to go on.
        const string Key = "CASE WHEN i < 30000 THEN i % 1000 ELSE i % 10 * 100 END AS k";
        string file = Simulated.Parquet(folder["cohort.parquet"], $"{Simulated.Pair}, {Key}", 36_000);
        using TableEngine engine = Engines.Open(session, Engines.Request(file) with { By = "k" });
        var starts = new List<int>();
        var progress = new Each(_ => starts.Add(session.Log.Count));
        IReadOnlyList<ScanResult> results = Scanner.Run(engine, new() { MaxResolution = 4 }, progress, default);

        Assert.Equal((1000, 5), (results.Count, starts.Count));
        int lastCounts = session.Log.FindLastIndex(statement => Recorder.IsCounts(statement.Sql));
        Assert.All(starts.Skip(1).Append(lastCounts + 1).Zip(starts, (end, start) => end - start), n => Assert.InRange(n, 0, 2));
        Assert.InRange(session.Log[lastCounts].Sql.Split("WHERE s IN (")[1].Split(')')[0].Split(',').Length, 1, 10);
    }

    [Fact]
    public void The_rows_returned_do_not_grow_with_the_table()
    {
        long Returned(int rows)
        {
            session.Log.Clear();
            TableRequest request = NoiseRequest(rows) with { X = ["x1"], Y = ["y1"] };
            using TableEngine engine = Engines.Open(session, request, new SparkTuning { Buckets = 1000 });
            Assert.Equal(rows, Scanner.Run(engine, Engines.Shallow, null, default)[0].Rows);
            return session.Log.Sum(statement => statement.Rows.Count);
        }

        long small = Returned(10_000), large = Returned(100_000);
        Assert.InRange(large, small * 0.9, small * 1.1);
        Assert.InRange(large, 1, 7000);
    }

    [Theory]
    [InlineData(1, 4, 10L, 1)]
    [InlineData(1, 4, 16_000L, 1000)]
    [InlineData(1, 4, 100_000_000L, 16_384)]
    [InlineData(1, 4, 10_000_000_000_000L, 62_500)]
    [InlineData(1000, 4, 1_000_000L, 62)]
    [InlineData(100_000, 100, 1_000_000L, 1)]
    public void The_histogram_is_bounded_for_any_table(int samples, int columns, long rows, int buckets) =>
        Assert.Equal(buckets, Buckets.CountFor([.. Enumerable.Repeat(new SampleCensus(null, rows, rows), samples)], columns));

    [Theory]
    [InlineData(new double[0], 0, 1)]
    [InlineData(new[] { 7, 7, double.NaN, double.PositiveInfinity }, 7, 1)]
    [InlineData(new[] { 0.0, 0, 0, 0, 0, 0, 1, 3, 5 }, 3, 0.25)]
    [InlineData(new[] { 0, double.Epsilon }, double.Epsilon, 1e300)]
    [InlineData(new[] { double.MinValue, double.MaxValue }, double.MaxValue, 1 / 1e300)]
    public void Buckets_are_scaled_by_the_distinct_finite_values(double[] drawn, double centre, double scale) =>
        Assert.Equal(new BucketScale(centre, scale), BucketScale.Of(drawn));

    [Fact]
    public void Text_is_cached_and_local_Parquet_is_not_and_a_cluster_may_refuse_the_cache()
    {
        Engines.AssertAgree(Engines.Request(Simulated.Parquet(folder["a.parquet"])), session: session);
        Assert.False(session.Sent("CACHE"));
        TableRequest text = Engines.Request(folder.Write("a.csv", Simulated.PlainText()));
        Engines.AssertAgree(text, session: session);
        Assert.True(session.Sent("CACHE LAZY TABLE") && session.Sent("UNCACHE TABLE"));

        const string Refusal = "[NOT_SUPPORTED_WITH_SERVERLESS] CACHE TABLE";
        session.Before = sql => sql.Contains("CACHE") ? throw new NotSupportedException(Refusal) : sql;
        Engines.AssertAgree(text, session: session);
    }

    private TableRequest NoiseRequest(int rows) =>
        Engines.Request(Simulated.Parquet(folder[$"{rows}.parquet"], Noise, rows), "x*", "y*");

    private sealed class Each(Action<ScanProgress> report) : IProgress<ScanProgress>
    {
        public void Report(ScanProgress value) => report(value);
    }
}
