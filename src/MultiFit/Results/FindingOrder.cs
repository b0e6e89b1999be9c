namespace MultiFit.Results;

/// <summary>The order that gives findings their numbers, in the summary, the report and the JSON alike.</summary>
internal static class FindingOrder
{
    public static IComparer<TestedTable> ByStrength { get; } = Comparer<TestedTable>.Create(TestedTable.ByStrength);

    /// <summary>Every pair's first finding goes before any pair's second, and those that repeat a stronger one go last.</summary>
    public static List<Finding> InTurns(ScanResult result) =>
    [
        .. result.Findings
            .GroupBy(finding => (finding.Table.Pair, finding.Overlaps))
            .SelectMany(pair => pair.Select((finding, turn) => (Finding: finding, Turn: turn)))
            .OrderBy(each => (each.Finding.Overlaps, each.Turn))
            .ThenBy(each => each.Finding.Table, ByStrength)
            .Select(each => each.Finding),
    ];
}
