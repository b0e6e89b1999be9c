using MultiFit.Partitions;
using MultiFit.Results;
using MultiFit.Scanning;

namespace MultiFit.Shapes;

/// <summary>Where a U turns: the band of one column in which the other is lowest, or highest.</summary>
/// <param name="Kind">Which way up the U is.</param>
/// <param name="Column">The place among all columns of the one that the U runs along.</param>
/// <param name="Other">That of the one that falls and rises.</param>
/// <param name="Partition">The first one's partition.</param>
/// <param name="Band">The band.</param>
internal sealed record Turn(ShapeKind Kind, int Column, int Other, ColumnPartition Partition, Node Band)
{
    /// <summary>The nodes whose cuts may bound the band.</summary>
    public IEnumerable<HalvedNode> NodesNamed(int sample) =>
        Band.Ancestors().Select(node => new HalvedNode(sample, Column, Partition, node));

    /// <summary>"temp rises and then falls with month, and is highest where 7 ≤ month ≤ 9".</summary>
    public PairShape Describe(IReadOnlyList<ColumnInfo> columns)
    {
        (Cut? low, Cut? high) = Partition.LimitsOf(Band);
        string band = FindingText.Condition(columns[Column], Including(low, above: true), Including(high, above: false));
        string course = Kind == ShapeKind.U ? "falls and then rises" : "rises and then falls";
        string extreme = Kind == ShapeKind.U ? "lowest" : "highest";
        return new(Kind, $"{columns[Other].Name} {course} with {columns[Column].Name}, and is {extreme} where {band}");
    }

    // The same cut, said so that the band holds its ends: "7 ≤ month ≤ 9" is plainer than "6 < month < 10".
    private static Cut? Including(Cut? cut, bool above) =>
        cut is { Gap: { } gap } own ? own with { Value = above ? gap.Above : gap.Below, ValueIsHigh = above } : cut;
}
