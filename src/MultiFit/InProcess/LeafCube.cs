using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MultiFit.Engine;
using MultiFit.Runtime;

namespace MultiFit.InProcess;

/// <summary>
/// Rows counted by the leaves of three columns, at one increment a row. Summing over any of them leaves the grid of the other
/// two. The cell of leaves a, b and c is (a·33 + b)·layers + c. One thread uses one cube, again and again.
/// </summary>
internal sealed class LeafCube
{
    private const int RowsPerBlock = 2048;

    // Neighbouring rows often share a cell, and an increment must wait for the last one to the same address. So where there
    // are only two columns, the row's number mod 4 stands in for the third.
    private const int LayersOfAPair = 4;

    private static readonly byte[] RowsInTurn = NumberInTurn();

    private readonly ushort[] cells = new ushort[RowsPerBlock];
    private int[] counts = [];
    private int layers;

    /// <summary>Forgets its counts, and counts the rows from start up to stop of two or three columns.</summary>
    [MethodImpl(Hot.Loop)]
    public void Count(byte[][] columns, int start, int stop)
    {
        bool isPair = columns.Length == 2;
        layers = isPair ? LayersOfAPair : Grid.Side;
        if (counts.Length < Grid.Size * layers)
            counts = new int[Grid.Size * layers];
        Array.Clear(counts, 0, Grid.Size * layers);
        for (int rows; start < stop; start += rows)
        {
            rows = Math.Min(RowsPerBlock, stop - start);
            ReadOnlySpan<byte> third = isPair ? RowsInTurn.AsSpan(0, rows) : columns[2].AsSpan(start, rows);
            FindCells(columns[0].AsSpan(start, rows), columns[1].AsSpan(start, rows), third);
            Tally(rows);
        }
    }

    /// <summary>Adds to the grid of two of the columns, which go by their places among those counted.</summary>
    [MethodImpl(Hot.Loop)]
    public void AddTo(Grid grid, int xAxis, int yAxis)
    {
        int[] strides = [Grid.Side * layers, layers, 1];
        int xStride = strides[xAxis], yStride = strides[yAxis], otherStride = strides[3 - xAxis - yAxis];
        int[] own = counts;
        for (int x = 0; x < Grid.Side; x++)
        {
            for (int y = 0; y < Grid.Side; y++)
            {
                int sum = 0, first = (x * xStride) + (y * yStride);
                for (int cell = first, stop = first + (layers * otherStride); cell < stop; cell += otherStride)
                    sum += own[cell];
                grid[x, y] += sum;
            }
        }
    }

    private static byte[] NumberInTurn()
    {
        byte[] turns = new byte[RowsPerBlock];
        for (int row = 0; row < turns.Length; row++)
            turns[row] = (byte)(row % LayersOfAPair);
        return turns;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Increment(ref int first, ulong fourCells)
    {
        Unsafe.Add(ref first, (nuint)(ushort)fourCells)++;
        Unsafe.Add(ref first, (nuint)((uint)fourCells >> 16))++;
        Unsafe.Add(ref first, (nuint)(ushort)(fourCells >> 32))++;
        Unsafe.Add(ref first, (nuint)(fourCells >> 48))++;
    }

    [MethodImpl(Hot.VectorLoop)]
    private void FindCells(ReadOnlySpan<byte> a, ReadOnlySpan<byte> b, ReadOnlySpan<byte> c)
    {
        Vector<ushort> aStride = new((ushort)(Grid.Side * layers)), bStride = new((ushort)layers);
        Span<ushort> found = cells;
        int row = 0;
        for (; row <= a.Length - Vector<byte>.Count; row += Vector<byte>.Count)
        {
            Vector<byte> ofA = new(a[row..]), ofB = new(b[row..]), ofC = new(c[row..]);
            var lower = (Vector.WidenLower(ofA) * aStride) + (Vector.WidenLower(ofB) * bStride) + Vector.WidenLower(ofC);
            var upper = (Vector.WidenUpper(ofA) * aStride) + (Vector.WidenUpper(ofB) * bStride) + Vector.WidenUpper(ofC);
            lower.CopyTo(found[row..]);
            upper.CopyTo(found[(row + Vector<ushort>.Count)..]);
        }

        for (; row < a.Length; row++)
            found[row] = (ushort)((((a[row] * Grid.Side) + b[row]) * layers) + c[row]);
    }

    // No leaf is above Grid.Missing, so every cell lies within the counts and needs no check.
    [MethodImpl(Hot.Loop)]
    private void Tally(int rows)
    {
        ref int first = ref MemoryMarshal.GetArrayDataReference(counts);
        ReadOnlySpan<ulong> fours = MemoryMarshal.Cast<ushort, ulong>(cells.AsSpan(0, rows));
        for (; fours.Length >= 4; fours = fours[4..])
        {
            // Sixteen cells are read before any count is written. On many virtual machines a read waits for the writes before it.
            (ulong p, ulong q, ulong r, ulong s) = (fours[0], fours[1], fours[2], fours[3]);
            Increment(ref first, p);
            Increment(ref first, q);
            Increment(ref first, r);
            Increment(ref first, s);
        }

        for (int row = rows - (rows % 16); row < rows; row++)
            counts[cells[row]]++;
    }
}
