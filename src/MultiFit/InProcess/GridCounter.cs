using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MultiFit.Engine;
using MultiFit.Runtime;

namespace MultiFit.InProcess;

/// <summary>
/// Counts grids of columns in memory. Each column becomes one byte a value, its leaf, and keeps that form for later calls.
/// A pair then costs one increment a row, in a table that stays in the fastest cache.
/// </summary>
internal sealed class GridCounter(Func<int, int, ReadOnlyMemory<double>> valuesOfSampleAndColumn)
{
    private const int RowsPerJob = 1 << 21;
    private const int RowsPerBlock = 2048;

    // Neighbouring rows often share a cell, and an increment must wait for the last one to the same address. So row r
    // counts in copy r mod 4 of its cell, and the four copies lie side by side.
    private const int Copies = 4;

    private static readonly ushort[] CopyOffsets =
        [.. Enumerable.Range(0, Vector<ushort>.Count).Select(row => (ushort)(row % Copies))];

    private readonly Dictionary<(int Sample, int Column), LeafColumn> leafColumns = [];

    public Grid[][] Count(IReadOnlyList<GridTask> tasks, Workers workers)
    {
        FindLeaves(tasks, workers);
        var grids = new Grid[tasks.Count][];
        var jobs = new List<Job>();
        foreach ((int number, GridTask task) in tasks.Index())
        {
            grids[number] = new Grid[task.Pairs.Count];
            foreach ((int place, ColumnPair pair) in task.Pairs.Index())
            {
                var grid = new Grid();
                grids[number][place] = grid;
                byte[] x = leafColumns[(task.Sample, pair.X)].Leaves, y = leafColumns[(task.Sample, pair.Y)].Leaves;
                for (long start = 0; start < x.Length; start += RowsPerJob)
                {
                    int rows = (int)Math.Min(RowsPerJob, x.Length - start);
                    jobs.Add(new Job(x.AsMemory((int)start, rows), y.AsMemory((int)start, rows), grid));
                }
            }
        }

        workers.For(jobs.Sum(job => (long)job.X.Length + Grid.Size))
            .Each(jobs.Count, () => new int[Copies * Grid.Size], (job, tables) => Count(jobs[job], tables));
        return grids;
    }

    private void FindLeaves(IReadOnlyList<GridTask> tasks, Workers workers)
    {
        var wanted = new Dictionary<(int Sample, int Column), LeafMap>();
        foreach (GridTask task in tasks)
        {
            foreach (int column in task.Pairs.SelectMany(pair => (int[])[pair.X, pair.Y]))
            {
                LeafMap map = task.Leaves[column]!;
                if (leafColumns.GetValueOrDefault((task.Sample, column))?.Map != map)
                    wanted[(task.Sample, column)] = map;
            }
        }

        (int Sample, int Column)[] keys = [.. wanted.Keys];
        ReadOnlyMemory<double>[] values = Array.ConvertAll(keys, key => valuesOfSampleAndColumn(key.Sample, key.Column));
        byte[][] leaves = new byte[keys.Length][];
        workers.For(values.Sum(column => 4L * column.Length))
            .Each(keys.Length, i => leaves[i] = LeavesOf(values[i].Span, wanted[keys[i]]));
        for (int i = 0; i < keys.Length; i++)
            leafColumns[keys[i]] = new LeafColumn(wanted[keys[i]], leaves[i]);
    }

    [MethodImpl(Hot.VectorLoop)]
    private static byte[] LeavesOf(ReadOnlySpan<double> values, LeafMap map)
    {
        byte[] leaves = LargeArray.Uninitialized<byte>(values.Length);
        int row = 0;
        if (map.LeafOfLabel is null && Vector.IsHardwareAccelerated)
        {
            for (; row <= values.Length - Vector<byte>.Count; row += Vector<byte>.Count)
            {
                Vector<short> first = LeavesOf(values[row..], map.Edges);
                Vector<short> second = LeavesOf(values[(row + Vector<short>.Count)..], map.Edges);
                Vector.AsVectorByte(Vector.Narrow(first, second)).CopyTo(leaves, row);
            }
        }

        for (; row < values.Length; row++)
            leaves[row] = (byte)map.LeafOf(values[row]);
        return leaves;
    }

    // The leaves of the first four vectors of values. A true comparison is −1, and NaN reaches no edge.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> LeavesOf(ReadOnlySpan<double> values, double[] edges)
    {
        ReadOnlySpan<Vector<double>> four = MemoryMarshal.Cast<double, Vector<double>>(values)[..4];
        Vector<double> a = four[0], b = four[1], c = four[2], d = four[3];
        Vector<long> ofA = IfMissing(a), ofB = IfMissing(b), ofC = IfMissing(c), ofD = IfMissing(d);
        foreach (double edge in edges)
        {
            var limit = new Vector<double>(edge);
            ofA -= Vector.GreaterThanOrEqual(a, limit);
            ofB -= Vector.GreaterThanOrEqual(b, limit);
            ofC -= Vector.GreaterThanOrEqual(c, limit);
            ofD -= Vector.GreaterThanOrEqual(d, limit);
        }

        return Vector.Narrow(Vector.Narrow(ofA, ofB), Vector.Narrow(ofC, ofD));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> IfMissing(Vector<double> values) =>
        Vector.AndNot(new Vector<long>(Grid.Missing), Vector.Equals(values, values));

    [MethodImpl(Hot.Loop)]
    private static void Count(Job job, int[] tables)
    {
        Array.Clear(tables);
        Span<ushort> cells = stackalloc ushort[RowsPerBlock];
        ReadOnlySpan<byte> x = job.X.Span, y = job.Y.Span;
        for (int start = 0; start < x.Length; start += RowsPerBlock)
        {
            int rows = Math.Min(RowsPerBlock, x.Length - start);
            FindCells(x.Slice(start, rows), y.Slice(start, rows), cells);
            Tally(cells[..rows], tables);
        }

        lock (job.Grid)
        {
            long[] sums = job.Grid.Cells;
            for (int cell = 0; cell < sums.Length; cell++)
            {
                ReadOnlySpan<int> copies = tables.AsSpan(Copies * cell, Copies);
                sums[cell] += Vector128.Sum(Vector128.Create(copies));
            }
        }
    }

    [MethodImpl(Hot.VectorLoop)]
    private static void FindCells(ReadOnlySpan<byte> x, ReadOnlySpan<byte> y, Span<ushort> cells)
    {
        ReadOnlySpan<Vector<byte>> xs = MemoryMarshal.Cast<byte, Vector<byte>>(x), ys = MemoryMarshal.Cast<byte, Vector<byte>>(y);
        Span<Vector<ushort>> found = MemoryMarshal.Cast<ushort, Vector<ushort>>(cells);
        Vector<ushort> offsets = new(CopyOffsets), side = new(Grid.Side), copies = new(Copies);
        for (int i = 0; i < xs.Length; i++)
        {
            found[2 * i] = (((Vector.WidenLower(xs[i]) * side) + Vector.WidenLower(ys[i])) * copies) + offsets;
            found[(2 * i) + 1] = (((Vector.WidenUpper(xs[i]) * side) + Vector.WidenUpper(ys[i])) * copies) + offsets;
        }

        for (int row = xs.Length * Vector<byte>.Count; row < x.Length; row++)
            cells[row] = (ushort)(((x[row] * Grid.Side) + y[row]) * Copies);
    }

    // No leaf is above Grid.Missing, so every cell lies within the tables and needs no check.
    [MethodImpl(Hot.Loop)]
    private static void Tally(ReadOnlySpan<ushort> cells, int[] tables)
    {
        ref int first = ref MemoryMarshal.GetArrayDataReference(tables);
        ReadOnlySpan<ulong> fours = MemoryMarshal.Cast<ushort, ulong>(cells);
        foreach (ulong four in fours)
        {
            Unsafe.Add(ref first, (nuint)(ushort)four)++;
            Unsafe.Add(ref first, (nuint)((uint)four >> 16))++;
            Unsafe.Add(ref first, (nuint)(ushort)(four >> 32))++;
            Unsafe.Add(ref first, (nuint)(four >> 48))++;
        }

        foreach (ushort cell in cells[(4 * fours.Length)..])
            tables[cell]++;
    }

    private sealed record LeafColumn(LeafMap Map, byte[] Leaves);

    private readonly record struct Job(ReadOnlyMemory<byte> X, ReadOnlyMemory<byte> Y, Grid Grid);
}
