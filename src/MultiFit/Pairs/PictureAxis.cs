using MultiFit.Engine;
using MultiFit.Grids;
using MultiFit.Text;

namespace MultiFit.Pairs;

/// <summary>One band of a picture's axis: some neighbouring leaves of a column.</summary>
/// <param name="Condition">Its rows in words: "4 ≤ month ≤ 6".</param>
/// <param name="Label">Its one value or its level, if it has one.</param>
/// <param name="LowerEdge">Where it begins in the data's own units, unless it is the first or has no order.</param>
internal sealed record Band(string Condition, string? Label, string? LowerEdge);

/// <summary>A column's leaves, merged for showing.</summary>
internal sealed record PictureAxis(int[] BandOfLeaf, IReadOnlyList<Band> Bands)
{
    // A label with so few rows could name a person, and no test uses it.
    private const int FewestRowsNamed = 11;

    /// <summary>An ordered column's leaves are merged to <paramref name="depth"/>, unless they are few anyway.</summary>
    public static PictureAxis Of(PairColumn column, int depth)
    {
        if (column.Leaves is UnorderedLeaves unordered)
            return OfLevels(column, unordered);
        var leaves = (OrderedLeaves)column.Leaves;
        int[] bandOfLeaf = leaves.BandsAt(leaves.Count <= 1 << depth ? Grid.Depth : depth);
        IEnumerable<LeafRange> ranges = Enumerable.Range(0, leaves.Count)
            .GroupBy(leaf => bandOfLeaf[leaf], (_, members) => new LeafRange(members.Min(), members.Max() + 1));
        Func<double, string> show = FormatOf(leaves);
        return new PictureAxis(bandOfLeaf, [.. ranges.Select(range => BandOf(column, leaves, range, show))]);
    }

    // The fewest digits that tell all cuts apart, and no time of day if the dates do.
    private static Func<double, string> FormatOf(OrderedLeaves leaves)
    {
        const int FewestDigits = 3, MostDigits = 15;
        double[] values = [.. leaves.Leaves.Skip(1).Select(leaf => leaf.Low!.Value.Value).Distinct()];
        bool TellsApart(Func<double, string> show) => values.Select(show).Distinct().Count() == values.Length;
        if (leaves.Column.Kind == ColumnKind.Timestamp)
        {
            string Date(double value) => ValueText.Of(leaves.Column, value).Split(' ')[0];
            return values.Length > 2 && TellsApart(Date) ? Date : value => ValueText.Of(leaves.Column, value);
        }

        int digits = FewestDigits;
        while (digits < MostDigits && !TellsApart(value => ValueText.Of(leaves.Column, value, digits)))
            digits++;
        return value => ValueText.Of(leaves.Column, value, digits);
    }

    private static Band BandOf(PairColumn column, OrderedLeaves leaves, LeafRange range, Func<double, string> show)
    {
        Leaf first = leaves.Leaves[range.Start];
        string? label = column.GapsOf is not null ? PairText.Presence(range)
            : range.Count == 1 && first.OnlyValue is { } only ? show(only)
            : null;
        string? edge = first.Low is { } cut ? show(cut.Value) : null;
        return new Band(PairText.Condition(column, range), label, edge);
    }

    private static PictureAxis OfLevels(PairColumn column, UnorderedLeaves leaves)
    {
        int named = leaves.RowsOfLevel.Count(rows => rows >= FewestRowsNamed);
        List<Band> bands =
        [
            .. Enumerable.Range(0, named)
                .Select(leaf => new Band(PairText.Condition(column, new LeafRange(leaf, leaf + 1)), leaves.Levels[leaf], null)),
        ];
        if (named < leaves.Count)
            bands.Add(new Band($"{column.Info.Name} has a rarer label", "(rarer)", null));
        return new PictureAxis([.. Enumerable.Range(0, leaves.Count).Select(leaf => Math.Min(leaf, named))], bands);
    }
}
