using System.Numerics;
using System.Runtime.CompilerServices;
using MultiFit.Engine;
using MultiFit.Runtime;

namespace MultiFit.Grids;

/// <summary>The rows of a grid that have both values, with neighbouring leaves merged into bands, and its margins.</summary>
internal sealed class MergedGrid
{
    /// <summary>Merges by each leaf's band, as <see cref="ColumnLeaves.BandsAt"/> numbers them.</summary>
    [MethodImpl(Hot.Loop)]
    public MergedGrid(Grid grid, int[] xBands, int[] yBands)
    {
        OfX = new long[xBands[^1] + 1];
        OfY = new long[yBands[^1] + 1];
        Cells = new long[OfX.Length * OfY.Length];
        for (int x = 0; x < xBands.Length; x++)
        {
            ReadOnlySpan<long> counts = grid.Row(x);
            Span<long> merged = Cells.AsSpan(xBands[x] * OfY.Length, OfY.Length);
            long sum = 0;
            for (int y = 0; y < yBands.Length; y++)
            {
                merged[yBands[y]] += counts[y];
                OfY[yBands[y]] += counts[y];
                sum += counts[y];
            }

            OfX[xBands[x]] += sum;
            Total += sum;
        }
    }

    /// <summary>Band by band of x, the counts in each band of y.</summary>
    public long[] Cells { get; }

    public long[] OfX { get; }

    public long[] OfY { get; }

    public long Total { get; }

    /// <summary>The depth that leaves about ten rows or more to a cell: ⌊log4(n/10)⌋, from 1 to 5.</summary>
    public static int DepthFor(long rows) => Math.Clamp(BitOperations.Log2((ulong)rows / 10) / 2, 1, Grid.Depth);
}
