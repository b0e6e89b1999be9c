using System.Runtime.CompilerServices;
using MultiFit.Model;

namespace MultiFit.Engine;

/// <summary>
/// The counts of one cuboid: its rows; for each column, those in the upper half of the cuboid's node; for each pair, those in
/// both upper halves. Being sums, they add up over any split of the rows, and every 2×2 table follows from them. With two X
/// columns and one Y column:
/// <code>
/// place   0     1        2        3       4              5
/// count   rows  x1 high  x2 high  y high  x1 and y high  x2 and y high
/// </code>
/// </summary>
internal readonly record struct CountLayout(int XColumns, int YColumns)
{
    public const int Total = 0;

    public int Columns => XColumns + YColumns;

    public int Pairs => XColumns * YColumns;

    public PairNumbering Numbering => new(XColumns, YColumns);

    public int Stride => 1 + Columns + Pairs;

    public static int High(int column) => 1 + column;

    /// <summary>Here <paramref name="y"/> counts from the first Y column.</summary>
    public int BothHigh(int x, int y) => 1 + Columns + Numbering.NumberOf(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TableCounts Table(ReadOnlySpan<long> cuboid, int pair)
    {
        (int x, int y) = Numbering.SidesOf(pair);
        return Table(cuboid, x, y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TableCounts Table(ReadOnlySpan<long> cuboid, int x, int y)
    {
        long xHigh = cuboid[High(x)], yHigh = cuboid[High(XColumns + y)], both = cuboid[BothHigh(x, y)];
        return new TableCounts(cuboid[Total] - xHigh - yHigh + both, yHigh - both, xHigh - both, both);
    }
}
