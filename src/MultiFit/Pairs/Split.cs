using MultiFit.Engine;
using MultiFit.Grids;
using MultiFit.Partitions;

namespace MultiFit.Pairs;

/// <summary>
/// One column's part in a 2×2 table: the leaves that the table holds, and those of them that are high. A box halves one node;
/// a pattern takes all leaves, and calls high those with an odd number of upper halves at its depths.
/// </summary>
/// <param name="Depth">The depth of its finest cut, from 1.</param>
/// <param name="Name">A box's node ("HL"), a pattern's depths ("1+2"), or an unordered column's level.</param>
/// <param name="Whole">The leaves that the table holds.</param>
/// <param name="High">The high ones, from left to right.</param>
internal sealed record Split(int Depth, string Name, LeafRange Whole, LeafRange[] High)
{
    /// <summary>The leaves that the table holds and that are not high.</summary>
    public LeafRange[] Low { get; } = RangesOf(Whole, leaf => !High.Any(range => leaf >= range.Start && leaf < range.Stop));

    /// <summary>How many stretches of values its simpler half has.</summary>
    public int Stretches => Math.Min(Low.Length, High.Length);

    /// <summary>For an ordered column's pattern, its depths as bits of a path of five halves, the first half highest.</summary>
    public int PathBits { get; private init; }

    /// <summary>A column's boxes, the coarsest first.</summary>
    public static Split[] BoxesOf(ColumnLeaves column)
    {
        if (column is not OrderedLeaves ordered)
            return LevelsOf((UnorderedLeaves)column);
        var boxes = new List<Split>();
        for (long id = Node.Root.Id; id < 1L << ordered.Height; id++)
        {
            var node = new Node(id);
            if (ordered.CanCut(node))
                boxes.Add(new Split(node.Depth + 1, node.ToString(), ordered.Within(node), [ordered.Within(node.Child(true))]));
        }

        return [.. boxes];
    }

    /// <summary>A column's patterns, the coarsest first: one for each set of depths up to its height.</summary>
    public static Split[] PatternsOf(ColumnLeaves column)
    {
        if (column is not OrderedLeaves ordered)
            return LevelsOf((UnorderedLeaves)column);
        var all = new LeafRange(0, ordered.Count);
        var patterns = new List<Split>();
        for (int chosen = 1; chosen < 1 << ordered.Height; chosen++)
        {
            int[] depths = [.. Enumerable.Range(1, ordered.Height).Where(depth => (chosen & (1 << (depth - 1))) != 0)];
            bool IsHigh(int leaf) => int.IsOddInteger(depths.Count(ordered.Leaves[leaf].IsHighAt));
            int bits = depths.Sum(depth => 1 << (Grid.Depth - depth));
            patterns.Add(new Split(depths[^1], string.Join('+', depths), all, RangesOf(all, IsHigh)) { PathBits = bits });
        }

        return [.. patterns];
    }

    // Each level against all the others.
    private static Split[] LevelsOf(UnorderedLeaves column) =>
    [
        .. Enumerable.Range(0, column.Count)
            .Select(leaf => new Split(1, LevelName(column, leaf), new LeafRange(0, column.Count), [new(leaf, leaf + 1)])),
    ];

    // A test's name joins two of these with a bar.
    private static string LevelName(UnorderedLeaves column, int leaf) =>
        column.NameOf(leaf).Replace("|", "%7C", StringComparison.Ordinal);

    private static LeafRange[] RangesOf(LeafRange whole, Func<int, bool> isTaken)
    {
        var ranges = new List<LeafRange>();
        foreach (int leaf in Enumerable.Range(whole.Start, whole.Stop - whole.Start).Where(isTaken))
        {
            if (ranges.Count > 0 && ranges[^1].Stop == leaf)
                ranges[^1] = ranges[^1] with { Stop = leaf + 1 };
            else
                ranges.Add(new LeafRange(leaf, leaf + 1));
        }

        return [.. ranges];
    }
}
