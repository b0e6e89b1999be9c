using System.Text.Json;
using MultiFit.Results;

namespace MultiFit.IO.Writing;

/// <summary>The JSON fields of one sample's result. docs/output.md describes them; none may ever be renamed or removed.</summary>
internal static class SampleJson
{
    public static void Write(Utf8JsonWriter json, ScanResult result)
    {
        json.Whole("rows", result.Rows);
        json.Whole("rowsDropped", result.RowsDropped);
        json.Whole("tested", result.Tested);
        json.WriteString("verdict", EnumText.Of(result.Verdict));
        json.WriteBoolean("rejected", result.Rejected);
        json.P("", result.P);
        json.WriteBoolean("exact", result.Exact);
        json.WriteBoolean("cutShort", result.CutShort);
        json.WriteBoolean("stoppedEarly", result.StoppedEarly);
        if (result.Families.Count > 0)
            json.Object("families", () => WriteFamilies(json, result.Families));
        json.Object("holistic", () => WriteBoth(json, result.Holistic));
        json.Object("resolutionSpecific", () => WriteBoth(json, result.ResolutionSpecific));
        json.Objects("resolutions", result.Resolutions, resolution =>
        {
            json.Whole("resolution", resolution.Resolution);
            json.Whole("cuboids", resolution.Cuboids);
            json.Whole("tested", resolution.Tested);
            WriteBoth(json, resolution.P);
        });
        json.Objects("pairs", result.Pairs.Where(pair => pair.Significant > 0), pair =>
        {
            json.WriteString("x", pair.X.Name);
            json.WriteString("y", pair.Y.Name);
            json.WriteBoolean("dependent", pair.Dependent);
            json.Whole("tested", pair.Tested);
            json.Whole("significant", pair.Significant);
            json.P("Adjusted", pair.PAdjusted);
            json.Real("largestEffect", pair.LargestEffect);
            json.Real("strength", pair.Strength);
            json.Real("trend", pair.Trend);
            json.WriteString("shape", pair.Shape is null ? null : EnumText.Of(pair.Shape.Kind));
            json.WriteString("shapeText", pair.Shape?.Text);
        });
        var places = FindingOrder.InTurns(result).Index().ToDictionary(each => each.Item, each => each.Index);
        json.Objects("findings", result.Findings, finding => WriteFinding(json, finding, places[finding] + 1));
        json.Object("options", () => WriteOptions(json, result.Options));
    }

    public static void WriteOptions(Utf8JsonWriter json, ScanOptions options)
    {
        WriteMethodOptions(json, options);
        json.Real("minOddsRatio", options.MinOddsRatio);
        json.Whole("findings", options.MaxFindings);
    }

    /// <summary>The options that a p-value can depend on.</summary>
    public static void WriteMethodOptions(Utf8JsonWriter json, ScanOptions options)
    {
        json.WriteString("search", EnumText.Of(options.Search));
        json.Whole("exhaustiveResolution", options.ExhaustiveResolution);
        json.Whole("maxResolution", options.MaxResolution);
        json.Real("threshold", options.Threshold);
        json.Whole("top", options.Top);
        json.WriteBoolean("earlyStop", options.EarlyStop);
        json.Real("alpha", options.Alpha);
        json.WriteString("test", EnumText.Of(options.Test));
        json.WriteString("partition", EnumText.Of(options.Partition));
        json.WriteString("strategy", options.Strategy is { } strategy ? EnumText.Of(strategy) : null);
        json.WriteBoolean("corrected", options.Corrected);
        json.Whole("minTable", options.MinTable);
        json.Whole("minRow", options.MinRow);
        json.Whole("minColumn", options.MinColumn);
        json.Whole("maxTables", options.MaxTables);
    }

    public static void WriteOddsRatio(Utf8JsonWriter json, double ratio, (double Low, double High) interval)
    {
        json.Real("oddsRatio", ratio);
        json.Real("oddsRatioLow", interval.Low);
        json.Real("oddsRatioHigh", interval.High);
    }

    private static void WriteFamilies(Utf8JsonWriter json, IReadOnlyList<FamilySummary> families)
    {
        foreach (FamilySummary family in families)
        {
            json.WriteStartObject(EnumText.Of(family.Family));
            json.Whole("tested", family.Tested);
            json.P("", family.P);
            json.WriteEndObject();
        }
    }

    private static void WriteBoth(Utf8JsonWriter json, PValues p)
    {
        json.P("", p.P);
        json.P("Corrected", p.Corrected);
    }

    private static void WriteFinding(Utf8JsonWriter json, Finding finding, int number)
    {
        TestedTable table = finding.Table;
        TableCounts counts = table.Counts;
        json.WriteString("text", finding.ToString());
        json.Whole("number", number);
        json.WriteString("where", finding.Where);
        json.WriteString("family", EnumText.Of(table.Family));
        json.WriteBoolean("rises", table.Rises);
        json.Whole("resolution", table.Resolution);
        json.WriteString("cuboid", table.Cuboid);
        json.WriteString("x", table.X.Name);
        json.WriteString("y", table.Y.Name);
        json.Object("counts", () =>
        {
            json.Whole("n00", counts.N00);
            json.Whole("n01", counts.N01);
            json.Whole("n10", counts.N10);
            json.Whole("n11", counts.N11);
        });
        WriteOddsRatio(json, counts.OddsRatio, counts.OddsRatioInterval);
        json.P("", table.P);
        json.P("Adjusted", table.PAdjusted);
        json.WriteBoolean("overlaps", finding.Overlaps);
        json.Objects("limits", finding.Limits, limits =>
        {
            json.WriteString("column", limits.Column.Name);
            json.WriteString("path", limits.Path);
            json.WriteString("text", FindingText.Condition(limits.Column, limits.Low, limits.High));
            json.Real("low", limits.Low?.Value);
            json.WriteBoolean("lowInclusive", limits.Low?.ValueIsHigh != false);
            json.Real("high", limits.High?.Value);
            json.WriteBoolean("highInclusive", limits.High?.ValueIsHigh != true);
            if (limits.Column.Kind == ColumnKind.Category)
                json.Texts("categories", FindingText.CategoriesBetween(limits.Column, limits.Low, limits.High));
        });
        if (table.Family == TestFamily.Pattern)
        {
            json.Object("xBands", () => PatternJson.WriteSide(json, finding.XBands));
            json.Object("yBands", () => PatternJson.WriteSide(json, finding.YBands));
            return;
        }

        WriteCut(json, "xCut", finding, table.X, finding.XCut);
        WriteCut(json, "yCut", finding, table.Y, finding.YCut);
    }

    private static void WriteCut(Utf8JsonWriter json, string name, Finding finding, ColumnInfo column, Cut cut) =>
        json.Object(name, () =>
        {
            json.Real("value", cut.Value);
            json.WriteBoolean("valueIsHigh", cut.ValueIsHigh);
            json.WriteString("text", FindingText.Half(finding, column, cut, high: true));
        });
}
