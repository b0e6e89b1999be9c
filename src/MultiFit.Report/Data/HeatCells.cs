namespace MultiFit.Report.Data;

/// <summary>The cells of a heat map, each of one pair in one sample.</summary>
internal static class HeatCells
{
    /// <summary>A result's pairs, by their numbers.</summary>
    public static PairSummary[] ByNumber(ScanResult result) => [.. result.Pairs.OrderBy(pair => pair.Number)];

    /// <summary>Null if the pair was not tested; else its adjusted p and, if it is dependent, its strength and trend.</summary>
    public static void Write(DataWriter writer, PairSummary pair)
    {
        if (pair.Tested == 0)
        {
            writer.Json.WriteNullValue();
            return;
        }

        writer.Json.WriteStartArray();
        writer.PValue(pair.PAdjusted);
        foreach (double size in new[] { pair.Strength, pair.Trend }.OfType<double>())
            writer.Json.WriteNumberValue(Math.Round(size, 2) + 0.0);
        writer.Json.WriteEndArray();
    }
}
