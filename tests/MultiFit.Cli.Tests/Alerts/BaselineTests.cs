using System.Text.Json;

namespace MultiFit.Cli.Tests;

/// <summary>In the example lake, the south site's vibration starts to follow its load on the 20th.</summary>
public sealed class BaselineTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Fact]
    public void Pairs_that_start_or_stop_depending_are_listed_and_alerted_on()
    {
        Cli.Run([.. Day(19), "--out", scratch["19"]]).Succeeded();
        Cli.Run([.. Day(20), "--out", scratch["20"]]).Succeeded();

        string[] forwards = [.. Day(20), "--baseline", scratch["19/result.json"]];
        string[] backwards = [.. Day(19), "--baseline", scratch["20"]];
        Assert.Equal(["south load vibration became-dependent"], Changes(forwards, exitCode: 3));
        Assert.Equal(["south load vibration no-longer-dependent"], Changes(backwards, exitCode: 3));
        Assert.Empty(Changes([.. Day(20), "--baseline", scratch["20"], "--out", scratch["20"]], exitCode: 0));
        Assert.Empty(Changes([.. Day(19), "--baseline", scratch["20"], "--min-odds-ratio", "1000"], exitCode: 0));
        string summary = Cli.Run([.. Day(20), "--baseline", scratch["19"]]).Succeeded().Output;
        Assert.Contains("load and vibration became dependent in sample south", summary);
    }

    [Fact]
    public void A_pair_that_is_not_scanned_any_more_has_not_stopped()
    {
        Cli.Run([.. Day(20), "--out", scratch["20"]]).Succeeded();

        Cli scan = Cli.Run([.. Day(20)[..^1], "noise", "--baseline", scratch["20"], "--fail-on-change"]).Succeeded();

        Assert.Contains("did not test 1 column pair that the baseline found dependent", scan.Error);
    }

    [Fact]
    public void A_baseline_that_cannot_serve_is_refused()
    {
        Cli.Run([.. Cli.Sensors, "--out", scratch["plain"]]).Succeeded();

        Cli.Run([.. Day(20), "--baseline", scratch["plain"]]).Refused("is of a scan of one sample");
        Cli.Run([.. Day(20), "--baseline", scratch["none.json"]]).Refused("does not exist", "--allow-missing-baseline");
        string cutShort = scratch.Write("cut.json", """{"formatVersion": 1, "rej""");
        Cli.Run([.. Day(20), "--baseline", cutShort]).Refused("not a whole result.json");
        Cli.Run([.. Day(20), "--baseline", scratch.Write("new.json", """{"formatVersion": 2}""")]).Refused("newer multifit");
    }

    public void Dispose() => scratch.Dispose();

    private static string[] Day(int day) =>
        ["scan", Repository.File($"jobs/examples/lake/date=2026-12-{day}"), "--by", "site", "--x", "load", "--y", "vibration"];

    private static string[] Changes(string[] scan, int exitCode)
    {
        Cli run = Cli.Run([.. scan, "--fail-on-change", "--json"]);
        Assert.Equal(exitCode, run.ExitCode);
        return [.. JsonElement.Parse(run.Output).GetProperty("changes").EnumerateArray()
            .Select(change => string.Join(' ', change.EnumerateObject().Select(field => field.Value)))];
    }
}
