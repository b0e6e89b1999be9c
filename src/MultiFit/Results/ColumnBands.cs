using MultiFit.Partitions;
using MultiFit.Scanning;

namespace MultiFit;

/// <summary>
/// One column of a pattern, cut into bands that are low and high by turns, the first being low. A row is high in X if it lies in
/// a high band of an odd number of the pattern's X columns; Y likewise.
/// </summary>
/// <param name="Column">The column.</param>
/// <param name="Depths">The halvings that the pattern takes, from 1. Depths 1 and 2 make the middle quarters high.</param>
/// <param name="Cuts">Where one band gives way to the next, ascending.</param>
public sealed record ColumnBands(ColumnInfo Column, IReadOnlyList<int> Depths, IReadOnlyList<Cut> Cuts)
{
    /// <summary>Its place among all columns.</summary>
    internal int Place { get; private init; }

    /// <summary>The share of the rows below each cut.</summary>
    internal IReadOnlyList<double> SharesBelow { get; private init; } = [];

    internal static ColumnBands Of(SampleScan scan, ChosenDepths chosen)
    {
        (int place, int[] depths) = chosen;
        ColumnPartition partition = scan.Partitions[place];
        List<Cut> cuts = [];
        List<double> shares = [];
        double rows = scan.Census.Complete;
        Visit(Node.Root, isHigh: false, startsAt: null);
        return new ColumnBands(scan.Columns.All[place], depths, cuts) { Place = place, SharesBelow = shares };

        // From left to right. The band at hand is high after an odd number of cuts.
        void Visit(Node node, bool isHigh, Cut? startsAt)
        {
            if (node.Depth < depths[^1] && partition.IsCut(node))
            {
                Visit(node.Child(false), isHigh, startsAt);
                Visit(node.Child(true), isHigh ^ depths.Contains(node.Depth + 1), partition.CutOf(node));
            }
            else if (isHigh != int.IsOddInteger(cuts.Count))
            {
                cuts.Add(startsAt!.Value);
                shares.Add(partition.PositionsOf(node).Start / rows);
            }
        }
    }

    /// <summary>The limits of the high bands or of the low ones, from left to right.</summary>
    internal List<(Cut? Low, Cut? High)> Ranges(bool high)
    {
        var ranges = new List<(Cut?, Cut?)>();
        for (int band = high ? 1 : 0; band <= Cuts.Count; band += 2)
            ranges.Add((band > 0 ? Cuts[band - 1] : null, band < Cuts.Count ? Cuts[band] : null));
        return ranges;
    }
}
