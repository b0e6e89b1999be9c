using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MultiFit.Engine;
using MultiFit.Grids;
using MultiFit.Runtime;
using MultiFit.Statistics;

namespace MultiFit.Pairs;

/// <summary>
/// Reads 2×2 tables off one grid at a time, by running sums. Choose a split of x, then ask for any splits of y.
/// </summary>
internal sealed class GridTables
{
    // Entry (i, j) counts the rows in x's leaves before i and y's leaves before j.
    private readonly long[] before = new long[Grid.Size];

    // Entry j counts the rows in y's leaves before j: of all that the split of x holds, and of its high ones.
    private readonly long[] whole = new long[Grid.Side], high = new long[Grid.Side];

    private readonly long[] byPaths = new long[Grid.Leaves * Grid.Leaves];

    /// <summary>The rows that have both values.</summary>
    public long Rows => before[^1];

    [MethodImpl(Hot.Loop)]
    public void Load(Grid grid)
    {
        for (int x = 0; x < Grid.Leaves; x++)
        {
            ReadOnlySpan<long> counts = grid.Row(x), above = Before(x)[1..];
            Span<long> own = Before(x + 1)[1..];
            long sum = 0;
            for (int y = 0; y < counts.Length; y++)
            {
                sum += counts[y];
                own[y] = above[y] + sum;
            }
        }
    }

    /// <summary>All patterns of two ordered columns at once, with x's path above y's. They last until the next call.</summary>
    [MethodImpl(Hot.Loop)]
    public ParityTables Patterns(Grid grid, int[] xPaths, int[] yPaths)
    {
        Array.Clear(byPaths);
        for (int x = 0; x < xPaths.Length; x++)
        {
            ReadOnlySpan<long> counts = grid.Row(x);
            Span<long> own = byPaths.AsSpan(xPaths[x] << Grid.Depth, Grid.Leaves);
            for (int y = 0; y < yPaths.Length; y++)
                own[yPaths[y]] = counts[y];
        }

        return new ParityTables(byPaths);
    }

    public long RowsIn(LeafRange x, LeafRange y) => Between(Before(x.Stop), y) - Between(Before(x.Start), y);

    public void Choose(Split x)
    {
        Array.Clear(whole);
        Array.Clear(high);
        Add(x.Whole, whole);
        foreach (LeafRange range in x.High)
            Add(range, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TableCounts With(Split y)
    {
        long yHigh = 0, both = 0;
        foreach (LeafRange range in y.High)
        {
            yHigh += Between(whole, range);
            both += Between(high, range);
        }

        long total = Between(whole, y.Whole), xHigh = Between(high, y.Whole);
        return new TableCounts(total - xHigh - yHigh + both, yHigh - both, xHigh - both, both);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Between(ReadOnlySpan<long> sums, LeafRange range) => sums[range.Stop] - sums[range.Start];

    private Span<long> Before(int x) => before.AsSpan(x * Grid.Side, Grid.Side);

    [MethodImpl(Hot.VectorLoop)]
    private void Add(LeafRange x, long[] sums)
    {
        // The first entry is always 0, and the other 32 fill whole vectors.
        ReadOnlySpan<Vector<long>> from = InVectors(Before(x.Start)), to = InVectors(Before(x.Stop));
        Span<Vector<long>> added = InVectors(sums);
        for (int i = 0; i < added.Length; i++)
            added[i] += to[i] - from[i];

        static Span<Vector<long>> InVectors(Span<long> row) => MemoryMarshal.Cast<long, Vector<long>>(row[1..]);
    }
}
