using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MultiFit.Engine;
using MultiFit.Runtime;

namespace MultiFit.InProcess;

/// <summary>Drops incomplete rows and brings each sample's rows together. Columns that need neither are not copied.</summary>
internal static class SampleSplitter
{
    /// <summary>
    /// Gives the samples in order, each with the first of its rows. Copies replace the entries of <paramref name="columns"/> one
    /// by one, so that the originals can be collected meanwhile.
    /// </summary>
    public static (SampleCensus[] Samples, int[] Starts) Split(
        ReadOnlyMemory<double>[] columns, SampleAssignment? assignment, Workers workers)
    {
        int rows = columns[0].Length;
        workers = workers.For((long)rows * columns.Length);
        bool[] hasGaps = new bool[columns.Length];
        workers.Each(columns.Length, column => hasGaps[column] = HasNaN(columns[column].Span));
        bool complete = Array.IndexOf(hasGaps, true) < 0;
        if (complete && assignment is null)
            return ([new SampleCensus(null, rows, rows)], [0]);

        IReadOnlyList<string?> keys = assignment?.Keys ?? [null];
        ReadOnlyMemory<int> keyOfRow = assignment?.KeyOfRow ?? new int[rows];
        (int[] totals, int[] starts, bool together) = Tally(keyOfRow.Span, keys.Count);
        int[] kept = totals;
        int[]?[] gapsByColumn = new int[]?[columns.Length];
        if (!complete || !together)
        {
            int[] places = LargeArray.Uninitialized<int>(rows);
            keyOfRow.CopyTo(places);
            kept = [.. totals];
            for (int column = 0; column < columns.Length; column++)
            {
                if (hasGaps[column])
                    gapsByColumn[column] = MarkGaps(columns[column].Span, keyOfRow.Span, places, kept);
            }

            int size = KeysToPlaces(places, kept, starts);
            workers.Each(columns.Length, column => columns[column] = Move(columns[column].Span, places, size));
        }

        int[] order = keys.Count == 1 ? [0] : [.. Enumerable.Range(0, keys.Count).OrderBy(key => keys[key], SampleOrder.OfKeys)];
        SampleCensus[] samples = Array.ConvertAll(order, key => new SampleCensus(keys[key], totals[key], kept[key])
        {
            Missing = kept[key] == totals[key] ? [] : Array.ConvertAll(gapsByColumn, gaps => (long)(gaps?[key] ?? 0)),
        });
        return (samples, Array.ConvertAll(order, key => starts[key]));
    }

    [MethodImpl(Hot.VectorLoop)]
    private static bool HasNaN(ReadOnlySpan<double> values)
    {
        int i = 0;
        for (; i <= values.Length - Vector256<double>.Count; i += Vector256<double>.Count)
        {
            var some = Vector256.LoadUnsafe(in values[0], (nuint)i);
            if (!Vector256.EqualsAll(some, some))
                return true;
        }

        while (i < values.Length && !double.IsNaN(values[i]))
            i++;
        return i < values.Length;
    }

    // Each key's rows and first row, and whether every key's rows already lie together.
    [MethodImpl(Hot.VectorLoop)]
    private static (int[] Totals, int[] Starts, bool Together) Tally(ReadOnlySpan<int> keyOfRow, int keys)
    {
        int[] totals = new int[keys], starts = new int[keys];
        bool together = true;
        for (int row = 0, stop = 0; row < keyOfRow.Length; row = stop)
        {
            int key = keyOfRow[row];
            stop = row + Stretches.Length(keyOfRow, row);
            together &= totals[key] == 0;
            starts[key] = row;
            totals[key] += stop - row;
        }

        return (totals, starts, together);
    }

    // Marks the rows that lack a value with the place −1, and gives each key's number of such rows.
    [MethodImpl(Hot.Loop)]
    private static int[] MarkGaps(ReadOnlySpan<double> values, ReadOnlySpan<int> keyOfRow, int[] places, int[] kept)
    {
        int[] gaps = new int[kept.Length];
        for (int row = 0; row < values.Length; row++)
        {
            if (!double.IsNaN(values[row]))
                continue;
            gaps[keyOfRow[row]]++;
            if (places[row] >= 0)
                kept[keyOfRow[row]]--;
            places[row] = -1;
        }

        return gaps;
    }

    // Turns each kept row's key into its new place, and gives the number kept.
    [MethodImpl(Hot.Loop)]
    private static int KeysToPlaces(int[] rows, int[] kept, int[] starts)
    {
        int size = 0;
        for (int key = 0; key < kept.Length; key++)
        {
            starts[key] = size;
            size += kept[key];
        }

        int[] cursors = [.. starts];
        for (int row = 0; row < rows.Length; row++)
        {
            if (rows[row] >= 0)
                rows[row] = cursors[rows[row]]++;
        }

        return size;
    }

    [MethodImpl(Hot.Loop)]
    private static double[] Move(ReadOnlySpan<double> values, int[] places, int size)
    {
        double[] moved = LargeArray.Uninitialized<double>(size);
        for (int row = 0; row < values.Length; row++)
        {
            if (places[row] >= 0)
                moved[places[row]] = values[row];
        }

        return moved;
    }
}
