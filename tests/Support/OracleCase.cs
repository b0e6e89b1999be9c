using System.Globalization;
using System.Text.Json;

namespace MultiFit.Tests.Support;

/// <summary>A scan whose answer is known from other code than ours: see tests/data/oracle/README.md.</summary>
internal sealed class OracleCase(string name)
{
    // The R package writes its smallest double for anything below it.
    private const double SmallestTrusted = 1e-295;

    public static TheoryData<string> Names { get; } = [.. Directory
        .EnumerateFiles(Repository.Data("oracle"), "case.json", SearchOption.AllDirectories)
        .Select(file => Path.GetRelativePath(Repository.Data("oracle"), Path.GetDirectoryName(file)!).Replace('\\', '/'))
        .Order()];

    public string DataFile { get; } = Repository.Data($"oracle/{name}/data.csv");

    public JsonElement Expected { get; } = JsonElement.Parse(File.ReadAllText(Repository.Data($"oracle/{name}/case.json")));

    public string[] Arguments => [.. Expected.GetProperty("args").EnumerateArray().Select(argument => argument.GetString()!)];

    /// <summary>The rows of a CSV file that has no quotes, by column name.</summary>
    public static List<Dictionary<string, string>> ReadRows(string file)
    {
        string[][] lines = [.. File.ReadLines(file).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(string text) => text.ToUpperInvariant() switch
    {
        "" or "NA" or "NAN" => double.NaN,
        "INF" => double.PositiveInfinity,
        "-INF" => double.NegativeInfinity,
        _ => double.Parse(text, CultureInfo.InvariantCulture),
    };

    /// <summary>Checks a result's JSON, or a group's, against the fields that a case gives.</summary>
    public static void AssertFigures(JsonElement expected, JsonElement actual)
    {
        foreach (string count in new[] { "rows", "rowsDropped", "tested" })
        {
            if (expected.TryGetProperty(count, out JsonElement value))
                Assert.Equal(value.GetInt64(), actual.GetProperty(count).GetInt64());
        }

        foreach (string strategy in new[] { "holistic", "resolutionSpecific" })
        {
            if (!expected.TryGetProperty(strategy, out JsonElement figures))
                continue;
            JsonElement ours = actual.GetProperty(strategy);
            foreach (JsonProperty figure in figures.EnumerateObject())
                AssertFigure(figure.Name, figure.Value.GetDouble(), ours.GetProperty(figure.Name).GetDouble());
        }
    }

    /// <summary>
    /// Checks that exactly the case's tables were tested, with its counts and p-values. Rows go by the names of table columns.
    /// </summary>
    public void AssertTables(IEnumerable<Dictionary<string, string>> tables)
    {
        static string Key(Dictionary<string, string> row) => $"{row["resolution"]} {row["cuboid"]} {row["x"]} {row["y"]}";
        var actual = tables.ToDictionary(Key);
        List<Dictionary<string, string>> expected = ReadRows(Repository.Data($"oracle/{name}/tables.csv"));
        Assert.Equal(expected.Select(Key).Order(), actual.Keys.Order());
        foreach (Dictionary<string, string> row in expected)
        {
            foreach ((string column, string text) in row.Where(cell => cell.Value.Length > 0))
            {
                if (column is "p" or "log10_p" or "p_corrected" or "p_adjusted")
                    AssertFigure(column, Number(text), Number(actual[Key(row)][column]));
                else
                    Assert.Equal(text, actual[Key(row)][column]);
            }
        }
    }

    public static void AssertFigure(string name, double expected, double actual)
    {
        if (name.StartsWith("log10", StringComparison.Ordinal))
            Assert.Equal(expected, actual, 1e-6 + (1e-9 * Math.Abs(expected)));
        else if (expected >= SmallestTrusted)
            Assert.Equal(expected, actual, 1e-6 * expected);
        else
            Assert.InRange(actual, 0, SmallestTrusted * (1 + 1e-6));
    }
}
