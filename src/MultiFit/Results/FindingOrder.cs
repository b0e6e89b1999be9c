namespace MultiFit.Results;

/// <summary>The order that gives findings their numbers, in the summary, the report and the JSON alike.</summary>
internal static class FindingOrder
{
    public static IComparer<TestedTable> ByStrength => field ??= Comparer<TestedTable>.Create(TestedTable.ByStrength);

    /// <summary>Every pair's first finding goes before any pair's second, and those that repeat a stronger one go last.</summary>
    public static List<Finding> InTurns(ScanResult result) =>
    [
        .. PairTurns.Of(result.Findings.Where(finding => !finding.Overlaps), finding => finding.Table.Pair),
        .. PairTurns.Of(result.Findings.Where(finding => finding.Overlaps), finding => finding.Table.Pair),
    ];
}
