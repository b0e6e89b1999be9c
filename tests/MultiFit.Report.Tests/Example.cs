using System.Text;
using System.Text.Json;
using MultiFit.Commands.Simulation.Scenarios;
using MultiFit.Statistics;

namespace MultiFit.Report.Tests;

/// <summary>Columns to scan, and their report.</summary>
internal sealed record Example(Column[] X, Column[] Y, string?[]? Keys = null)
{
    public ScanOptions Options { get; init; } = new();

    public static Example Of(string scenario, long? rows = null, int samples = 1, long seed = 1)
    {
        Scenario found = ScenarioCatalog.Find(scenario);
        return Of(new SimulatedTable(found, rows ?? (long)found.Rows * samples, Seed: seed, Samples: samples));
    }

    public static Example Of(SimulatedTable table)
    {
        Column[] all = [.. table.Scenario.Columns.Zip(table.ToColumns(), (name, values) => new Column(name, values))];
        int split = table.Scenario.X.Count;
        return new Example(all[..split], all[split..], table.Scenario.SampleKey is null ? null : table.ToKeys())
        {
            Options = new ScanOptions { ExhaustiveResolution = table.Scenario.ExhaustiveResolution },
        };
    }

    /// <summary>One column on each side, made from the same uniform draw and a second one.</summary>
    public static Example Pair(ColumnInfo x, ColumnInfo y, int rows, Func<double, double, (double X, double Y)> row)
    {
        var random = new SeededRandom(7);
        var all = Enumerable.Range(0, rows).Select(_ => row(random.Uniform(), random.Uniform())).ToList();
        double[] xs = [.. all.Select(each => each.X)], ys = [.. all.Select(each => each.Y)];
        return new Example([new Column(x, xs)], [new Column(y, ys)]);
    }

    /// <summary>The JSON that a report's script reads.</summary>
    public static JsonElement DataOf(string html)
    {
        const string Opening = """<script type="application/json" id="report-data">""";
        int start = html.IndexOf(Opening, StringComparison.Ordinal) + Opening.Length;
        return JsonElement.Parse(html[start..html.IndexOf("</script>", start, StringComparison.Ordinal)]);
    }

    /// <summary>What a heat map says of a pair.</summary>
    public static string CellTitle(PairSummary pair)
    {
        double trend = Math.Round(pair.Trend ?? 0, 2) + 0.0;
        string sizes = pair.Dependent ? $"strength {pair.Strength:0.00}, trend {trend:0.00}, " : "";
        return $"{pair.X.Name} × {pair.Y.Name}: {sizes}adjusted p {pair.PAdjusted}";
    }

    public static string Written(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public Example Renamed(Func<string, string> rename) => this with
    {
        X = [.. X.Select(column => new Column(rename(column.Info.Name), column.Values))],
        Y = [.. Y.Select(column => new Column(rename(column.Info.Name), column.Values))],
    };

    public ScanResult Scan() => Independence.Scan(X, Y, Options);

    public CohortResult ScanCohort() => Independence.ScanCohort(X, Y, Keys!, Options);

    public string Html() => Written(stream =>
    {
        if (Keys is null)
            HtmlReport.Write(stream, Scan(), X, Y);
        else
            HtmlReport.Write(stream, ScanCohort(), X, Y, Keys);
    });
}
