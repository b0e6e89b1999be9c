using System.Text.Json;

namespace MultiFit.Cli.Tests;

/// <summary>The example job alerts when the lake broke, and only then.</summary>
public sealed class NightlyJobTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly SimulatedLake lake;

    public NightlyJobTests() => lake = new SimulatedLake(scratch);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_hundred_unchanged_nights_give_at_most_five_alerts()
    {
        var small = new SimulatedLake(scratch) { RowsPerSite = 200 };
        var codes = new List<int>();
        for (int night = 0; night < 100; night++)
        {
            small.Write(night, night == 50 ? Breakage.Recalibrated : Breakage.None);
            codes.Add(small.RunJob(night).ExitCode);
        }

        // The first night has no baseline, and says so.
        Assert.Equal(3, codes[0]);
        Assert.All(codes, code => Assert.True(code is 0 or 3));
        Assert.InRange(codes.Count(code => code == 3), 1, 5);
        TestContext.Current.TestOutputHelper!.WriteLine($"{codes.Count(code => code == 3)} nights alerted");
        string lastReport = scratch[$"results/nightly/{SimulatedLake.Day(99)}/all-sites/report.html"];
        Assert.Contains("Strength over 91 runs", File.ReadAllText(lastReport));
    }

    [Theory]
    [InlineData(
        Breakage.Reversed, "shift", @"load and vibration changed in sample \w+: odds ratio [23][.\d]* before and 0\.0\d+ now")]
    [InlineData(Breakage.StuckSensor, "lost", "load and vibration can no longer be tested in sample south: 500 rows before")]
    [InlineData(Breakage.SiteGone, "lost", "Sample south is gone: 500 complete rows before, and none now")]
    [InlineData(Breakage.MostlyMissing, "dropped", "in sample south: 0% before and 90% now")]
    public void Each_breakage_is_caught_also_after_a_missed_night(Breakage breakage, string kind, string says)
    {
        lake.Write(0);
        lake.RunJob(0);
        lake.Write(2, breakage);

        Cli run = lake.RunJob(2);

        Assert.Equal(3, run.ExitCode);
        Assert.Matches($@"== each-site ==\n\d+ alerts?, against .*2026-01-01/each-site/result.json:\n  {kind}: ", run.Output);
        Assert.Matches(says, run.Output);
        string folder = scratch["results/nightly/2026-01-03/each-site"], report = File.ReadAllText($"{folder}/report.html");
        Assert.Matches(says, report[..report.IndexOf("<h1>", StringComparison.Ordinal)]);
        JsonElement first = SimulatedLake.AlertsOf(JsonElement.Parse(File.ReadAllText($"{folder}/result.json")))[0];
        Assert.Equal((kind, true), (first.GetProperty("kind").GetString(), first.GetProperty("fails").GetBoolean()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_rerun_compares_with_the_night_before_it_and_no_other(bool inLake)
    {
        using var spark = new DuckSession(scratch.Path);
        SimulatedLake job = inLake ? new(scratch) { Spark = spark, Results = $"file://{scratch["results"]}" } : lake;
        foreach (int night in (int[])[0, 1, 2])
        {
            job.Write(night, night == 0 ? Breakage.None : Breakage.Reversed);
            Assert.Equal(night == 2 ? 0 : 3, job.RunJob(night).ExitCode);
        }

        JsonElement again = job.ResultsOfJob(1)[1];

        Assert.Equal(0, again.GetProperty("baseline").GetProperty("notCompared").GetInt32());
        Assert.Contains("2026-01-01/each-site/", again.GetProperty("baseline").GetProperty("path").GetString());
        IEnumerable<string?> kinds = SimulatedLake.AlertsOf(again).Select(alert => alert.GetProperty("kind").GetString());
        Assert.Equal(["shift", "shift", "shift"], kinds);
    }

    [Fact]
    public void An_alert_can_have_its_own_exit_code_and_a_failure_outranks_it()
    {
        lake.Write(0);

        Cli quietly = lake.RunJob(0, "--alert-exit-code", "0");

        Assert.EndsWith("Alert: all-sites, each-site.\n", quietly.Succeeded().Output);
        Assert.Equal(75, lake.RunJob(0, "--alert-exit-code", "75").ExitCode);
        Assert.Equal(2, lake.RunJob(1, "--alert-exit-code", "0").ExitCode);
        lake.RunJob(0, "--alert-exit-code", "1").Refused("mean a failure");
    }

    [Fact]
    public void Runs_are_added_to_a_catalog_table_and_never_to_anothers()
    {
        using var spark = new DuckSession(scratch.Path);
        var job = new SimulatedLake(scratch) { Spark = spark };
        spark.Run("CREATE TABLE IF NOT EXISTS orders (`price` DOUBLE) USING parquet", default);
        foreach (int night in (int[])[0, 1])
        {
            job.Write(night);
            job.RunJob(night, "--out-table", "runs");
        }

        IEnumerable<string> rows = spark
            .Run("SELECT scan, `rows`, alerts, substr(alerts_text, 1, 11) FROM runs ORDER BY filter, scan", default)
            .Select(row => string.Join(' ', row).TrimEnd());

        string[] firstNight = ["all-sites 1500 1 no-baseline", "each-site 1500 1 no-baseline"];
        Assert.Equal([.. firstNight, "all-sites 1500 0", "each-site 1500 0"], rows);
        Assert.Contains("orders is not a table of multifit's runs", job.RunJob(1, "--out-table", "orders").Error);
        Assert.Contains("Add --remote", lake.RunJob(1, "--out-table", "runs").Error);
    }
}
