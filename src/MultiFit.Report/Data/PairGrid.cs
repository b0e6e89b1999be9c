namespace MultiFit.Report.Data;

/// <summary>Finds a result's pair summaries by the columns' places, which is how a heat map lays them out.</summary>
internal sealed class PairGrid(ScanResult anyResult)
{
    private readonly Dictionary<string, int> xPlaces = PlacesOf(anyResult.X), yPlaces = PlacesOf(anyResult.Y);

    public int XPlace(PairSummary pair) => xPlaces[pair.X.Name];

    public int YPlace(PairSummary pair) => yPlaces[pair.Y.Name];

    public int Number(PairSummary pair) => anyResult.Scan.Columns.Numbering.NumberOf(XPlace(pair), YPlace(pair));

    /// <summary>Each pair's strongest adjusted p by its number; null where no table was tested.</summary>
    public PValue?[] Strongest(ScanResult result)
    {
        var strongest = new PValue?[result.Pairs.Count];
        foreach (PairSummary pair in result.Pairs.Where(pair => pair.Tested > 0))
            strongest[Number(pair)] = pair.PAdjusted;
        return strongest;
    }

    private static Dictionary<string, int> PlacesOf(IReadOnlyList<ColumnInfo> columns) =>
        columns.Index().ToDictionary(each => each.Item.Name, each => each.Index, StringComparer.Ordinal);
}
