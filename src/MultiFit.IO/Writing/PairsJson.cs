using System.Text.Json;

namespace MultiFit.IO.Writing;

/// <summary>The result.json of <c>pairs</c>. docs/output.md describes its fields; none may ever be renamed or removed.</summary>
internal static class PairsJson
{
    public static void Write(PairsOutcome outcome, Stream stream)
    {
        PairsResult result = outcome.Result;
        using Utf8JsonWriter json = JsonWriting.Open(stream);
        json.WriteStartObject();
        json.Whole("formatVersion", ResultJson.FormatVersion);
        json.WriteString("command", "pairs");
        json.Whole("rows", result.Rows);
        json.Texts("columns", result.Columns.Select(column => column.Name));
        json.Objects("leftOut", result.LeftOut, column =>
        {
            json.WriteString("column", column.Name);
            json.WriteString("reason", column.Reason);
        });
        json.Whole("tested", result.Tested);
        json.WriteString("verdict", EnumText.Of(result.Verdict));
        json.WriteBoolean("rejected", result.Verdict == Verdict.Dependent);
        json.P("", result.P);
        json.Whole("dependentPairs", result.Pairs.Count(pair => pair.Dependent));
        json.Whole("untestedPairs", result.Untested);
        json.Objects("pairs", result.Pairs, pair => WritePair(json, pair));
        json.Object("options", () =>
        {
            json.Real("alpha", result.Options.Alpha);
            json.WriteString("target", result.Options.Target);
            json.WriteBoolean("gaps", result.Options.Gaps);
        });
        outcome.Review?.WriteFields(json);
        json.Texts("warnings", outcome.Warnings);
        if (outcome.Run is { } run)
            json.Object("run", () => ResultJson.WriteRun(json, run));
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    private static void WritePair(Utf8JsonWriter json, TestedPair pair)
    {
        json.WriteString("x", pair.X.Name);
        json.WriteString("y", pair.Y.Name);
        json.Whole("rows", pair.Rows);
        json.Whole("tested", pair.Tested);
        json.P("", pair.P);
        json.P("Holm", pair.Holm);
        json.P("BenjaminiHochberg", pair.BenjaminiHochberg);
        json.WriteBoolean("dependent", pair.Dependent);
        json.Real("strength", pair.Strength);
        json.Real("trend", pair.Trend);
        json.WriteBoolean("missedByCorrelation", pair.IsMissedByCorrelation);
        json.WriteBoolean("ofGaps", pair.IsOfGaps);
        json.WriteString("finding", pair.Finding);
    }
}
