using System.Text.Json;

namespace MultiFit.Cli.Tests;

public sealed class RemoteBroadSearchTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(BroadCase.Files), MemberType = typeof(BroadCase))]
    public void Every_known_case_agrees_when_the_cluster_counts(string file)
    {
        var known = new BroadCase(file);
        using var session = new Recorder();

        Cli scan = Cli.On(session, [.. known.Command(folder["tables.csv"]), "--plan", "distributed"]).Succeeded();

        known.AssertAgrees(JsonElement.Parse(scan.Output), folder["tables.csv"]);
        Assert.Contains("counts", session.Passes);
        Assert.DoesNotContain("fetch", session.Passes);
    }
}
