using System.Text.Json;
using MultiFit.Commands.Baselines;

namespace MultiFit.Cli.Tests;

public sealed class AlertTests : IDisposable
{
    private const string AllKinds = "shift,lost,dropped,no-baseline";

    private readonly ScratchFolder scratch = new();
    private readonly SimulatedLake lake;

    public AlertTests() => lake = new SimulatedLake(scratch);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_shift_has_the_figures_of_its_formula()
    {
        string Table(string name, int agreeing, int opposed)
        {
            (string Row, int Times)[] cells = [("0,0\n", agreeing), ("1,1\n", agreeing), ("0,1\n", opposed), ("1,0\n", opposed)];
            IEnumerable<string> rows = cells.SelectMany(cell => Enumerable.Repeat(cell.Row, cell.Times));
            return scratch.Write(name, "a,b\n" + string.Concat(rows));
        }

        Cli.Words("scan --x a --y b --max-resolution 0 --out", scratch["before"], Table("1.csv", 300, 200)).Succeeded();
        string[] after = ["--baseline", scratch["before"], Table("2.csv", 150, 50)];

        JsonElement result = Cli.Words("scan --x b --y a --max-resolution 0 --json", after).Json;

        // φ goes from 0.2 to 0.5, so z = 0.3 / √(2/1000 + 2/400) = 3.5857, whose two tails are erfc(z/√2).
        JsonElement alert = Assert.Single(SimulatedLake.AlertsOf(result));
        double Figure(string name) => Math.Round(alert.GetProperty(name).GetDouble(), 9);
        Assert.Equal((0.2, 0.5), (Figure("before"), Figure("after")));
        Assert.Equal((2.25, 9), (Figure("oddsRatioBefore"), Figure("oddsRatioAfter")));
        Assert.Equal(0.00033619350474802613, alert.GetProperty("pAdjusted").GetDouble(), 12);
        Assert.False(alert.GetProperty("fails").GetBoolean());
        Assert.Equal(3, Cli.Words("scan --x a --y b --fail-on shift", after).ExitCode);
        Assert.Equal(0, Cli.Words("scan --x a --y b --fail-on shift --min-shift 0.31", after).ExitCode);
        Assert.Equal(0, Cli.Words("scan --x a --y b --fail-on lost,dropped", after).ExitCode);
    }

    [Fact]
    public void A_table_whose_cut_was_moved_by_ties_is_not_compared_and_the_result_says_so()
    {
        string Flagged(string name, int share)
        {
            IEnumerable<string> rows = Enumerable.Range(0, 1000).Select(row => $"{(row < share ? 0 : 1)},{row}\n");
            return scratch.Write(name, "a,b\n" + string.Concat(rows));
        }

        Cli.Words("scan --x a --y b --max-resolution 0 --out", scratch["before"], Flagged("1.csv", 500)).Succeeded();

        Cli run = Cli.Words("scan --x a --y b --fail-on shift --json --baseline", scratch["before"], Flagged("2.csv", 900));

        Assert.Equal(1, run.Json.GetProperty("baseline").GetProperty("notCompared").GetInt32());
        Assert.Contains("1 table could not be compared", run.Error);
    }

    [Theory]
    [InlineData(Breakage.None, "")]
    [InlineData(Breakage.Reversed, "shift")]
    [InlineData(Breakage.StuckSensor, "lost")]
    [InlineData(Breakage.MostlyMissing, "dropped")]
    public void Pairs_alerts_on_each_pairs_own_tables(Breakage breakage, string kinds)
    {
        Cli Pairs(int night, Breakage broken)
        {
            string[] folders = ["--baseline", scratch["runs"], "--out", scratch[$"runs/{night}"]];
            return Cli.Words($"pairs --json --fail-on {AllKinds}", [.. folders, lake.Write(night, broken)]);
        }

        Assert.Equal("no-baseline", KindsOf(Pairs(0, Breakage.None)));

        Cli run = Pairs(1, breakage);

        Assert.Equal((kinds, kinds == "" ? 0 : 3), (KindsOf(run), run.ExitCode));
        Assert.Contains("Strength over 2 runs", File.ReadAllText(scratch["runs/1/report.html"]));
        Cli.Words("scan --x load --y noise --baseline", scratch["runs/0"], lake.Write(0)).Refused("is of a search of all pairs");
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("cohort")]
    public void A_result_of_release_1_is_a_baseline_by_its_tables(string name)
    {
        string stored = Repository.Data($"format-1/result/{name}");
        JsonElement old = JsonElement.Parse(File.ReadAllText($"{stored}/result.json"));
        string Names(string side) => string.Join(',', old.GetProperty(side).EnumerateArray().Reverse());
        string[] by = old.GetProperty("run").GetProperty("by").GetString() is { } column ? ["--by", column] : [];
        JsonElement orders = old.GetProperty("run").GetProperty("categorical");
        string[] categorical = [.. orders.EnumerateArray().Select(each => $"--categorical={each}")];

        JsonElement result = Cli.Run(
        [
            "scan", Repository.Data("format-1/data.csv"), "--x", Names("y"), "--y", Names("x"), .. by, .. categorical,
            "--baseline", stored, "--fail-on", AllKinds, "--json",
        ]).Json;

        Assert.Equal(
            Cli.Query($"SELECT count(*) FROM '{stored}/tables.parquet' WHERE resolution <= 1")[0],
            $"{result.GetProperty("baseline").GetProperty("compared")}");
    }

    [Fact]
    public void A_folder_means_the_latest_finished_run_of_this_scan()
    {
        string data = File.ReadAllText(lake.Write(0)), input = scratch.Write("now.csv", data);
        string? BaselineOf(string run, string y = "noise")
        {
            string[] folders = ["--baseline", scratch["runs"], "--out", scratch[run]];
            Cli scan = Cli.Words($"scan --x load --y {y} --json --allow-missing-baseline", [.. folders, input]);
            if (!SimulatedLake.ResultOf(scan).TryGetProperty("baseline", out JsonElement used))
                return null;
            return Path.GetFileName(Path.GetDirectoryName($"{used.GetProperty("path")}"));
        }

        Assert.Null(BaselineOf("runs/night-8"));
        Assert.Equal("night-8", BaselineOf("runs/night-9"));
        Assert.Null(BaselineOf("runs/night-10", y: "vibration"));
        Assert.Equal("night-9", BaselineOf("runs/night-11"));
        File.Delete(scratch["runs/night-11/_SUCCESS"]);
        Assert.Equal("night-9", BaselineOf("runs/night-12"));
        Assert.Equal("night-8", BaselineOf("runs/night-9"));
    }

    [Theory]
    [InlineData("2026-12-31", "2027-01-01")]
    [InlineData("year=2026/month=9/day=30", "year=2026/month=10/day=1")]
    [InlineData("20261220/9", "20261220/10")]
    [InlineData("run-9", "run-10")]
    public void Nights_are_ordered_by_their_folders(string earlier, string later) =>
        Assert.True(new Night(earlier, null).CompareTo(new Night(later, null)) < 0);

    [Theory]
    [InlineData("day = '2026-12-20'", 0)]
    [InlineData("day >= '2020-01-01'", null)]
    public void Only_a_condition_on_one_day_names_a_night(string where, int? order)
    {
        var night = new Night("", new RunLabel("scan", null, [], [], [], where, []));

        Assert.Equal(order, night.CompareTo(night));
    }

    [Fact]
    public void What_cannot_be_checked_is_refused()
    {
        string json = scratch.Write("old.json", Cli.Run([.. Cli.Sensors, "--json"]).Succeeded().Output);

        Cli.Run([.. Cli.Sensors, "--baseline", json, "--fail-on", "shift"]).Refused("has no tables.parquet");
        Cli.Run([.. Cli.Sensors, "--fail-on", "shift"]).Refused("needs a --baseline");
        Cli.Run([.. Cli.Sensors, "--baseline", json, "--fail-on", "shfit"]).Refused("Did you mean 'shift'?");
        Cli.Run([.. Cli.Sensors, "--baseline", json, "--fail-on", "dropped"]).Succeeded();
    }

    private static string KindsOf(Cli run) => string.Join(',', SimulatedLake.AlertsOf(SimulatedLake.ResultOf(run))
        .Select(alert => alert.GetProperty("kind").GetString())
        .Distinct());
}
