using System.Text.Json;
using MultiFit.Results;

namespace MultiFit.IO.Writing;

/// <summary>The JSON fields that say which rows are high on one side of a pattern. docs/output.md describes them.</summary>
internal static class PatternJson
{
    public static void WriteSide(Utf8JsonWriter json, IReadOnlyList<ColumnBands> side)
    {
        json.WriteString("text", PatternText.Side(side, high: true));
        json.Objects("columns", side, bands =>
        {
            json.WriteString("column", bands.Column.Name);
            json.WriteStartArray("depths");
            foreach (int depth in bands.Depths)
                json.WriteNumberValue(depth);
            json.WriteEndArray();
            json.Objects("cuts", bands.Cuts, cut =>
            {
                json.Real("value", cut.Value);
                json.WriteBoolean("valueIsHigh", cut.ValueIsHigh);
            });
        });
    }
}
