using System.Text.Json;

namespace MultiFit.Tests.Support;

/// <summary>A broad search whose answer is known from other code than ours: see tests/data/oracle/README.md.</summary>
internal sealed class BroadCase(string file)
{
    private static readonly JsonElement[] All =
        [.. JsonElement.Parse(File.ReadAllText(Repository.Data("oracle/broad.json"))).EnumerateArray()];

    private readonly JsonElement expected = All.Single(known => Text(known, "file") == file);

    public static TheoryData<string> Files { get; } = [.. All.Select(known => Text(known, "file"))];

    /// <summary>The command, which prints the JSON and writes the tables to a CSV file.</summary>
    public string[] Command(string tablesFile) =>
    [
        "scan", Repository.Data($"oracle/{file}"), .. expected.GetProperty("args").Deserialize<string[]>()!,
        "--json", "--tables", tablesFile,
    ];

    public void AssertAgrees(JsonElement result, string tablesFile)
    {
        Assert.Equal(Number(expected, "rows"), Number(result, "rows"));
        Assert.Equal(Number(expected, "exhaustiveResolution"), Number(result.GetProperty("options"), "exhaustiveResolution"));
        AssertLog10(Number(expected, "log10P"), Number(result, "log10P"));

        ILookup<string, Dictionary<string, string>> tables = OracleCase.ReadRows(tablesFile).ToLookup(row => row["family"]);
        Assert.Equal(tables.Sum(family => family.Count()), Number(result, "tested"));
        foreach (JsonProperty family in expected.GetProperty("families").EnumerateObject())
        {
            JsonElement ours = result.GetProperty("families").GetProperty(family.Name);
            Assert.Equal(Number(family.Value, "tested"), Number(ours, "tested"));
            Assert.Equal(Number(family.Value, "tested"), tables[family.Name].Count());
            AssertLog10(Number(family.Value, "log10P"), Number(ours, "log10P"));
        }

        foreach (JsonElement least in expected.GetProperty("least").EnumerateArray())
            AssertLeast(least, [.. tables[Text(least, "family")]]);
    }

    private static void AssertLeast(JsonElement least, List<Dictionary<string, string>> family)
    {
        bool Matches(string field, string value) => !least.TryGetProperty(field, out JsonElement own) || own.GetString() == value;
        Dictionary<string, string> row =
            Assert.Single(family, row => Matches("name", row["cuboid"]) && Matches("x", row["x"]) && Matches("y", row["y"]));
        if (least.TryGetProperty("counts", out JsonElement counts))
            Assert.Equal(counts.EnumerateArray().Select(cell => $"{cell}"), [row["n00"], row["n01"], row["n10"], row["n11"]]);
        AssertLog10(Number(least, "log10P"), OracleCase.Number(row["log10_p"]));
        AssertLog10(Number(least, "log10P"), family.Min(each => OracleCase.Number(each["log10_p"])));
        AssertLog10(Number(least, "log10PAdjusted"), OracleCase.Number(row["log10_p_adjusted"]));
    }

    private static void AssertLog10(double expected, double actual) => OracleCase.AssertFigure("log10P", expected, actual);

    private static string Text(JsonElement owner, string name) => owner.GetProperty(name).GetString()!;

    private static double Number(JsonElement owner, string name) => owner.GetProperty(name).GetDouble();
}
