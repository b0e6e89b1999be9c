using System.Text.Json;

namespace MultiFit.Cli.Tests;

public sealed class KnownAnswerTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public static TheoryData<int> RealCases => [.. Enumerable.Range(0, Real.GetArrayLength())];

    private static JsonElement Real => JsonElement.Parse(File.ReadAllText(Repository.Data("oracle/real.json")));

    [Theory]
    [MemberData(nameof(OracleCase.Names), MemberType = typeof(OracleCase))]
    public void Simulated_data_gives_the_expected_figures_and_tables(string name)
    {
        var known = new OracleCase(name);

        Cli scan = Cli.Run(["scan", known.DataFile, .. known.Arguments, "--json", "--tables", scratch["t.csv"]]);

        OracleCase.AssertFigures(known.Expected, scan.Json);
        known.AssertTables(OracleCase.ReadRows(scratch["t.csv"]));
    }

    [Theory]
    [MemberData(nameof(BroadCase.Files), MemberType = typeof(BroadCase))]
    public void A_broad_search_gives_the_expected_families(string file)
    {
        var known = new BroadCase(file);

        known.AssertAgrees(Cli.Run(known.Command(scratch["t.csv"])).Json, scratch["t.csv"]);
    }

    [Theory]
    [MemberData(nameof(RealCases))]
    public void Public_data_gives_the_expected_figures_and_cells(int index)
    {
        JsonElement known = Real[index];
        string file = Repository.External(known.GetProperty("file").GetString()!);
        string[] arguments = [.. known.GetProperty("args").EnumerateArray().Select(argument => argument.GetString()!)];

        JsonElement result = Cli.Run(["scan", file, .. arguments, "--json", "--tables", scratch["t.parquet"]]).Json;

        if (!known.TryGetProperty("groups", out JsonElement groups))
        {
            AssertSample(known, result, "true");
            return;
        }

        Assert.Equal(groups.EnumerateObject().Select(group => group.Name),
            result.GetProperty("groups").EnumerateArray().Select(group => group.GetProperty("key").GetString()));
        foreach (JsonElement group in result.GetProperty("groups").EnumerateArray())
        {
            string key = group.GetProperty("key").GetString()!;
            AssertSample(groups.GetProperty(key), group, $"\"group\" = '{key}'");
        }
    }

    public void Dispose() => scratch.Dispose();

    private void AssertSample(JsonElement expected, JsonElement actual, string condition)
    {
        OracleCase.AssertFigures(expected, actual);
        Assert.Equal(
            [string.Join(' ', expected.GetProperty("cellSum").EnumerateObject().Select(cell => cell.Value))],
            Cli.Query($"SELECT sum(n00), sum(n01), sum(n10), sum(n11) FROM '{scratch["t.parquet"]}' WHERE {condition}"));
    }
}
