using System.Text.Json.Nodes;

namespace MultiFit.Cli.Tests;

/// <summary>Keys of several columns and comparisons of groups, over gRPC against the stand-in.</summary>
public sealed class RemoteStudyTests(StandInServer server) : IClassFixture<StandInServer>, IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("distributed")]
    [InlineData("driver")]
    public void A_study_gives_the_result_that_it_does_in_process(string plan)
    {
        string[] donors = ["a", "b/c", "d_e-f", "é", "(null)", "7", ""];
        var random = new Random(1);
        var sheet = new List<string> { "donor,visit,arm" };
        foreach (int visit in (int[])[1, 2])
        {
            string Row(int row) => $"{donors[row % 7]},{row},{((visit - 1) * row) + random.Next(700)}";
            IEnumerable<string> rows = Enumerable.Range(0, 1400).Select(Row);
            folder.Write($"lake/visit={visit}/a.csv", string.Join('\n', rows.Prepend("donor,x,y")));
            sheet.AddRange(donors.Select(donor => $"{donor},{visit},{(visit == 1 ? "before" : "after")}"));
        }

        string samples = folder.Write("lake/samples.csv", string.Join('\n', sheet));
        JsonObject Result(params string[] flags)
        {
            string[] scan = ["scan", folder["lake"], "--x", "x", "--y", "y", "--max-resolution", "1", "--json"];
            string[] study = ["--by", "donor,visit", "--compare", "arm", "--within", "donor"];
            JsonObject result = JsonNode.Parse(Cli.Run([.. scan, .. study, .. flags]).Succeeded().Output)!.AsObject();
            Assert.Equal(flags.Contains(plan) ? plan : null, (string?)result["run"]!["plan"]);
            result.Remove("run");
            return result;
        }

        JsonObject local = Result("--samples", samples);
        JsonObject remote = Result("--samples", new Uri(samples).AbsoluteUri, "--remote", server.Address, "--plan", plan);

        Assert.Equal(local.ToJsonString(), remote.ToJsonString());
        Assert.Equal((14, 64), (local["groups"]!.AsArray().Count, (int)local["comparison"]!["relabellings"]!));
        Assert.True((bool)local["comparison"]!["rejected"]!);
    }
}
