using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using MultiFit.Engine;
using MultiFit.Partitions;

namespace MultiFit.InProcess;

/// <summary>
/// A column's rows in the order of their values, sorted only where someone has looked. One pass deals the rows into buckets; a bucket is
/// dealt again when a position inside it is asked for. So three cuts cost two passes, and a million cuts cost one radix sort.
/// </summary>
internal sealed class LazySortedColumn
{
    private const int FewEnoughToSort = 24;

    private readonly ReadOnlyMemory<double> values;
    private readonly int[] rows;
    private readonly Bucket root;

    public LazySortedColumn(ReadOnlyMemory<double> values, CancellationToken cancellation)
    {
        this.values = values;
        rows = LargeArray.Uninitialized<int>(values.Length);
        var scale = ValueScale.Fit(values.Span);
        root = new Bucket(scale.Deal(values.Span, rows, cancellation)) { Scale = scale };
    }

    /// <summary>The rows at these sorted positions, in no order. Each end must be that of a run or of the column.</summary>
    public ReadOnlySpan<int> Rows(int start, int stop) => rows.AsSpan(start..stop);

    public Run RunAt(int position)
    {
        (int start, int stop, bool allEqual) = Narrow(position, null);
        ReadOnlySpan<double> column = values.Span;
        double value = column[rows[position]];
        if (allEqual)
            return new Run(value + 0.0, start, stop);
        int first = position, last = position;
        while (first > start && column[rows[first - 1]] == value)
            first--;
        while (last + 1 < stop && column[rows[last + 1]] == value)
            last++;
        return new Run(value + 0.0, first, last + 1);
    }

    /// <summary>How many values are below this one.</summary>
    public int CountBelow(double value)
    {
        (int start, int stop, bool allEqual) = Narrow(0, value);
        ReadOnlySpan<double> column = values.Span;
        if (allEqual)
            return column[rows[start]] < value ? stop : start;
        while (start < stop && column[rows[start]] < value)
            start++;
        return start;
    }

    // The stretch, sorted or all equal, where a value belongs or else a position lies.
    private (int Start, int Stop, bool AllEqual) Narrow(int position, double? value)
    {
        for (Bucket bucket = root; ;)
        {
            int cell = value is { } wanted ? bucket.CellOf(wanted) : bucket.CellAt(position);
            int start = bucket.Bounds[cell], stop = bucket.Bounds[cell + 1];
            if (stop - start <= FewEnoughToSort)
            {
                InsertionSort(rows.AsSpan(start..stop));
                return (start, stop, false);
            }

            if (!bucket.Inner.TryGetValue(cell, out Bucket? inner))
                bucket.Inner[cell] = inner = DealByBits(start, stop);
            if (inner is null)
                return (start, stop, true);
            bucket = inner;
        }
    }

    // Null if the values are all equal. Each dealing uses up leading bits, so no distribution can make the nesting deep.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Bucket? DealByBits(int start, int stop)
    {
        ReadOnlySpan<double> column = values.Span;
        Span<int> own = rows.AsSpan(start..stop);
        ulong least = ulong.MaxValue, most = 0;
        foreach (int row in own)
        {
            ulong key = OrderedBits.Of(column[row]);
            least = Math.Min(least, key);
            most = Math.Max(most, key);
        }

        if (least == most)
            return null;

        int cellBits = Math.Clamp(BitOperations.Log2((uint)own.Length) - 2, 3, 11);
        int shift = Math.Max(0, BitOperations.Log2(most - least) + 1 - cellBits);
        int[] bounds = new int[(int)((most - least) >> shift) + 3];
        int[] before = ArrayPool<int>.Shared.Rent(own.Length);
        own.CopyTo(before);
        foreach (int row in own)
            bounds[(int)((OrderedBits.Of(column[row]) - least) >> shift) + 2]++;

        // bounds[cell + 1] is the cell's write cursor, and ends as the next cell's start.
        bounds[0] = bounds[1] = start;
        for (int i = 2; i < bounds.Length; i++)
            bounds[i] += bounds[i - 1];
        foreach (int row in before.AsSpan(0, own.Length))
            rows[bounds[(int)((OrderedBits.Of(column[row]) - least) >> shift) + 1]++] = row;
        ArrayPool<int>.Shared.Return(before);
        return new Bucket(bounds) { Least = least, Shift = shift };
    }

    private void InsertionSort(Span<int> few)
    {
        ReadOnlySpan<double> column = values.Span;
        for (int i = 1; i < few.Length; i++)
        {
            int row = few[i], place = i;
            for (; place > 0 && column[few[place - 1]] > column[row]; place--)
                few[place] = few[place - 1];
            few[place] = row;
        }
    }

    // Cell i holds the positions from Bounds[i] up to Bounds[i + 1]. The root's cells follow a scale, and the others' the values' bits.
    private sealed class Bucket(int[] bounds)
    {
        public int[] Bounds => bounds;

        public Dictionary<int, Bucket?> Inner => field ??= [];

        public ValueScale? Scale { get; init; }

        public ulong Least { get; init; }

        public int Shift { get; init; }

        public int CellOf(double value) =>
            Scale?.CellOf(value) ?? (int)Math.Min((Math.Max(OrderedBits.Of(value), Least) - Least) >> Shift, (ulong)bounds.Length - 2);

        public int CellAt(int position)
        {
            int low = 0, high = bounds.Length - 1;
            while (high - low > 1)
            {
                int middle = (low + high) / 2;
                if (bounds[middle] <= position)
                    low = middle;
                else
                    high = middle;
            }

            return low;
        }
    }
}
