using System.Buffers.Binary;
using MultiFit.Engine;
using MultiFit.Plotting;
using MultiFit.Results;
using MultiFit.Text;

namespace MultiFit.Report.Data;

/// <summary>The listed findings, with rows to plot for the first of them.</summary>
internal sealed class FindingData
{
    private const int MostPlotted = 20;

    // At 21⅓ bytes a row, half of the file.
    private const int RowsInAll = 72_000;
    private const int MostRowsOfAKind = 2_000;
    private const int MostLabels = 24;

    private readonly IReadOnlyList<FindingPoints> points;
    private readonly int rowsOfAKind;
    private readonly int mainCount;

    /// <summary>Of the findings, those among the first <paramref name="mainCount"/> that repeat no other are shown at once.</summary>
    public FindingData(IReadOnlyList<Finding> findings, int mainCount, ReportContext context)
    {
        (All, this.mainCount) = (findings, mainCount);
        List<TestedTable> plotted = [.. findings.Take(MostPlotted).Select(finding => finding.Table).TakeWhile(table => table.IsReported)];
        rowsOfAKind = Math.Min(MostRowsOfAKind, RowsInAll / 3 / Math.Max(1, plotted.Count));
        points = context.RowSource is { } engine ? FindingPoints.Draw(engine, plotted, rowsOfAKind, context.Cancellation) : [];
    }

    public IReadOnlyList<Finding> All { get; }

    public bool HoldsRows => points.Count > 0;

    /// <summary>A region's words without the "where" that a sentence needs; empty for all rows.</summary>
    public static string Bare(string region) => region.StartsWith("where ", StringComparison.Ordinal) ? region["where ".Length..] : "";

    public void WriteTo(DataWriter writer, int count, Func<ScanResult, string?> sampleOf) =>
        writer.Objects("findings", All.Take(count).Index(), each => Write(writer, each.Index, sampleOf(each.Item.Table.Result)));

    private void Write(DataWriter writer, int place, string? sample)
    {
        Finding finding = All[place];
        TestedTable table = finding.Table;
        TableCounts counts = table.Counts;
        if (sample is not null)
            writer.Name("sample", sample);
        writer.Pair(table.Pair, table.X, table.Y);
        writer.Json.WriteBoolean("main", place < mainCount && !finding.Overlaps);
        writer.Json.WriteBoolean("significant", table.IsReported);
        writer.Json.WriteNumber("resolution", table.Resolution);
        writer.Sentence("where", Bare(FindingText.Region(finding)));
        string sentence = FindingText.Sentence(finding);
        writer.Sentence("sentence", $"{char.ToUpperInvariant(sentence[0])}{sentence[1..]}.");
        writer.Values("counts", [counts.N00, counts.N01, counts.N10, counts.N11], writer.Json.WriteNumberValue);
        writer.OddsRatio(counts.OddsRatio, counts.OddsRatioInterval);
        writer.P("p", table.Result.Options.Corrected ? table.PCorrected : table.P);
        writer.P("adjustedP", table.PAdjusted);

        PointSample[] kinds =
            place < points.Count ? [Thin(points[place].InCuboid), Thin(points[place].InSlice), Thin(points[place].Rest)] : [];
        WriteAxis(writer, "xAxis", finding, table.X, finding.XCut, [.. kinds.Select(kind => kind.Rows.Select(row => row.X))]);
        WriteAxis(writer, "yAxis", finding, table.Y, finding.YCut, [.. kinds.Select(kind => kind.Rows.Select(row => row.Y))]);
        if (kinds.Length > 0)
            writer.Objects("points", kinds, kind => WritePoints(writer, kind));
    }

    private static void WriteAxis(DataWriter writer, string name, Finding finding, ColumnInfo column, Cut cut, IEnumerable<double>[] drawn)
    {
        ColumnLimits? limits = finding.Limits.FirstOrDefault(each => each.Column == column);
        string kind = column.Kind switch
        {
            ColumnKind.Number => "number",
            ColumnKind.Date => "date",
            ColumnKind.Timestamp => "timestamp",
            _ => "labelled",
        };
        writer.Json.WriteStartObject(name);
        writer.Json.WriteString("kind", kind);
        writer.Number("low", limits?.Low?.Edge);
        writer.Number("high", limits?.High?.Edge);
        writer.Number("cut", cut.Edge);
        writer.Name("cutText", column.Kind is ColumnKind.Category or ColumnKind.Boolean ? "" : ValueText.Of(column, cut.Value));
        writer.Values("halves", [FindingText.Condition(column, limits?.Low, cut), FindingText.Condition(column, cut, limits?.High)],
            writer.NameValue);
        if (kind == "labelled" && drawn.Length > 0)
        {
            // The cuboid's own labels are for the view that zooms in on it.
            var values = Spread.Evenly([.. drawn.SelectMany(values => values).Distinct().Order()], MostLabels)
                .Union(Spread.Evenly([.. drawn[0].Distinct().Order()], MostLabels / 2));
            writer.Objects("labels", values.Order(), value =>
            {
                writer.Number("value", value);
                writer.Name("text", ValueText.Of(column, value));
            });
        }

        writer.Json.WriteEndObject();
    }

    private static void WritePoints(DataWriter writer, PointSample kind)
    {
        byte[] bytes = new byte[2 * sizeof(double) * kind.Rows.Count];
        foreach ((int place, double value) in kind.Rows.SelectMany(row => new[] { row.X, row.Y }).Index())
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(sizeof(double) * place), value);
        writer.Json.WriteNumber("total", kind.Total);
        writer.Json.WriteBase64String("values", bytes);
    }

    // An engine gives about as many rows as asked, in any order. Sorting keeps the file the same from run to run.
    private PointSample Thin(PointSample kind) =>
        kind with { Rows = Spread.Evenly<DrawnRow>([.. kind.Rows.OrderBy(row => (row.X, row.Y))], rowsOfAKind) };
}
