using System.Runtime.CompilerServices;

namespace MultiFit.Engine;

/// <summary>Two columns, by their indexes in an engine.</summary>
internal readonly record struct ColumnPair(int X, int Y);

/// <summary>
/// Pairs of one sample to count. <paramref name="Leaves"/> has an entry for each of the engine's columns, which may be null
/// if no pair uses that column.
/// </summary>
internal sealed record GridTask(int Sample, IReadOnlyList<LeafMap?> Leaves, IReadOnlyList<ColumnPair> Pairs);

/// <summary>
/// Gives each value of a column its leaf, from 0 to 31, and a missing value <see cref="Grid.Missing"/>. The leaf of an ordered
/// value is the number of <see cref="Edges"/> at or below it; that of an unordered category is looked up.
/// </summary>
internal sealed class LeafMap
{
    private LeafMap(double[] edges, byte[]? leafOfLabel) => (Edges, LeafOfLabel) = (edges, leafOfLabel);

    /// <summary>At most 31 increasing values, none NaN. A constant column has none, and nor has an unordered one.</summary>
    public double[] Edges { get; }

    /// <summary>For an unordered column, the leaf of each place in its labels; else null.</summary>
    public byte[]? LeafOfLabel { get; }

    public static LeafMap OfEdges(double[] edges) => new(edges, null);

    public static LeafMap OfLabels(byte[] leafOfLabel) => new([], leafOfLabel);

    /// <summary><paramref name="edgesPassed"/> are known to lie at or below the value, which saves comparing them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LeafOf(double value, int edgesPassed = 0)
    {
        if (double.IsNaN(value))
            return Grid.Missing;
        if (LeafOfLabel is not null)
            return LeafOfLabel[(int)value];
        int leaf = edgesPassed;
        while (leaf < Edges.Length && value >= Edges[leaf])
            leaf++;
        return leaf;
    }
}
