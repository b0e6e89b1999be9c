using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MultiFit.Runtime;

namespace MultiFit.InProcess;

/// <summary>
/// Cells of equal width over the bulk of a column, with the tails in the two outer ones. A larger value never gets an earlier
/// cell; how evenly they fill affects speed alone.
/// </summary>
internal sealed class ValueScale(double low, double cellsPerUnit)
{
    // Few enough that each cell's write cursor stays in the fastest cache.
    private const int Cells = 256;
    private const int Batch = 2048;

    public static ValueScale Fit(ReadOnlySpan<double> values)
    {
        Span<double> sample = stackalloc double[64];
        ColumnPasses.SortedSample(values, sample);
        sample = sample.TrimStart(double.NegativeInfinity).TrimEnd(double.PositiveInfinity);
        if (sample.IsEmpty)
            return new ValueScale(0, 1);
        double low = sample[sample.Length / 32], perUnit = (Cells - 2) / (sample[^(1 + (sample.Length / 32))] - low);
        return new ValueScale(low, double.IsNormal(perUnit) ? perUnit : 1);
    }

    public int CellOf(double value) => (int)Math.Clamp(((value - low) * cellsPerUnit) + 1, 0, Cells - 1);

    /// <summary>Writes the row numbers cell by cell, and gives where each cell starts and the last ends.</summary>
    [MethodImpl(Hot.Loop)]
    public int[] Deal(ReadOnlySpan<double> values, Span<int> rows, CancellationToken cancellation)
    {
        Span<long> cells = stackalloc long[Batch];
        Span<int> cursors = stackalloc int[Cells];
        for (int start = 0; start < values.Length; start += Batch)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (long cell in CellsOf(values[start..], cells))
                cursors[(byte)cell]++;
        }

        int[] bounds = new int[Cells + 1];
        for (int cell = 0; cell < Cells; cell++)
            bounds[cell + 1] = bounds[cell] + cursors[cell];
        bounds.AsSpan(0, Cells).CopyTo(cursors);
        for (int row = 0; row < values.Length;)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (long cell in CellsOf(values[row..], cells))
                rows[cursors[(byte)cell]++] = row++;
        }

        return bounds;
    }

    // The cells of the first values, each in the lowest byte of a long.
    [MethodImpl(Hot.VectorLoop)]
    private ReadOnlySpan<long> CellsOf(ReadOnlySpan<double> values, Span<long> cells)
    {
        int count = Math.Min(values.Length, cells.Length), i = 0;
        if (Vector256.IsHardwareAccelerated)
        {
            // Adding 2^52 to a small whole number leaves it in the lowest bits.
            Vector256<double> lows = Vector256.Create(low), scale = Vector256.Create(cellsPerUnit);
            Vector256<double> last = Vector256.Create(Cells - 1.0), shifter = Vector256.Create((double)(1L << 52));
            for (; i <= count - Vector256<double>.Count; i += Vector256<double>.Count)
            {
                Vector256<double> place = ((Vector256.LoadUnsafe(in values[0], (nuint)i) - lows) * scale) + Vector256<double>.One;
                place = Vector256.Floor(Vector256.MinNative(Vector256.MaxNative(place, Vector256<double>.Zero), last));
                (place + shifter).AsInt64().StoreUnsafe(ref MemoryMarshal.GetReference(cells), (nuint)i);
            }
        }

        for (; i < count; i++)
            cells[i] = CellOf(values[i]);
        return cells[..count];
    }
}
