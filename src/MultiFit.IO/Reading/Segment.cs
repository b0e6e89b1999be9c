using MultiFit.IO.Files;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Filtering;
using MultiFit.Tables.Values;

namespace MultiFit.IO.Reading;

/// <summary>
/// The kept rows of one piece. Categories and sample keys are places in label sets of its own, which the table renumbers.
/// </summary>
internal sealed class Segment
{
    // A row group may be the whole file, and then its columns are the only work to share out.
    private const int RowsWorthSharing = 1 << 18;

    /// <summary>
    /// Reads a piece: into <paramref name="arrays"/> from <paramref name="start"/> on, or else into arrays of its own.
    /// </summary>
    public Segment(FilePlan plan, Piece piece, TableArrays? arrays, int start, bool useAllCores)
    {
        using RowBlock block = piece.Read();
        bool[]? keep = plan.Where is null ? null : new RowFilter(block).Keep(plan.Where);
        int columns = plan.Scanned.Count;
        Count = keep?.AsSpan().Count(true) ?? block.Count;
        (Values, Readings, Labels) = (new Memory<double>[columns], new NumberReading[columns], new LabelSet?[columns + 1]);
        Obstacles = new string?[columns];
        Keys = plan.By.Count == 0 ? default : arrays is null ? new int[Count] : new Memory<int>(arrays.Keys, start, Count);
        if (Count == 0)
            return;

        var jobs = new List<Action>();
        for (int column = 0; column < columns; column++)
        {
            int index = column;
            Values[column] = arrays is null
                ? GC.AllocateUninitializedArray<double>(Count)
                : new Memory<double>(arrays.Columns[column], start, Count);
            ScannedColumn scanned = plan.Scanned[column];
            jobs.Add(() => ReadColumn(block.Column(scanned.Index), index, scanned, keep));
        }

        if (plan.By.Count > 0)
            jobs.Add(() => ReadKeys([.. plan.By.Select(key => block.Column(key.Index))], columns, keep));
        if (block.Count < RowsWorthSharing || !useAllCores)
            jobs.ForEach(job => job());
        else
            OrderedWork.RunAll(jobs);
    }

    public int Count { get; }

    public Memory<double>[] Values { get; }

    public NumberReading[] Readings { get; }

    /// <summary>The labels of each categorical column, and last those of the sample keys.</summary>
    public LabelSet?[] Labels { get; }

    /// <summary>For each column that may be text, why its cells could not be read as values.</summary>
    public string?[] Obstacles { get; }

    /// <summary>Each row's place among the keys, or −1.</summary>
    public Memory<int> Keys { get; }

    private static void CopyKept<T>(ReadOnlySpan<T> all, bool[] keep, Span<T> kept)
    {
        for (int row = 0, next = 0; row < keep.Length; row++)
        {
            if (keep[row])
                kept[next++] = all[row];
        }
    }

    private void ReadColumn(Cells cells, int column, ScannedColumn scanned, bool[]? keep)
    {
        try
        {
            ReadColumn(cells, column, categorical: scanned.Categories is not null, keep);
        }
        catch (InputException error) when (scanned is { MayBeText: true, Categories: null })
        {
            Obstacles[column] = error.Message;
            ReadColumn(cells, column, categorical: true, keep);
        }
    }

    private void ReadColumn(Cells cells, int column, bool categorical, bool[]? keep)
    {
        Span<double> values = Values[column].Span;
        if (categorical)
        {
            using var codes = new Rented<int>(Count);
            ReadCodes(cells, codes.Span, column, keep);
            for (int row = 0; row < values.Length; row++)
                values[row] = codes.Array[row] < 0 ? double.NaN : codes.Array[row];
        }
        else if (keep is null)
        {
            Readings[column] = cells.ReadNumbers(values, null);
        }
        else
        {
            using var all = new Rented<double>(keep.Length);
            NumberReading reading = cells.ReadNumbers(all.Span, keep);
            CopyKept(all.Span, keep, values);
            Readings[column] = reading with { Exact = reading.Exact is null ? null : new ExactNumber[Count] };
            if (reading.Exact is not null)
                CopyKept(reading.Exact, keep, Readings[column].Exact.AsSpan());
        }
    }

    private void ReadKeys(Cells[] keyColumns, int place, bool[]? keep)
    {
        if (keyColumns is [var only])
        {
            ReadCodes(only, Keys.Span, place, keep);
            return;
        }

        var columns = new List<(LabelSet, int[])>();
        foreach (Cells cells in keyColumns)
        {
            ReadCodes(cells, Keys.Span, place, keep);
            columns.Add((Labels[place]!, Keys.ToArray()));
        }

        Labels[place] = KeyCodes.Combine(columns, Keys.Span);
    }

    private void ReadCodes(Cells cells, Span<int> codes, int column, bool[]? keep)
    {
        using var all = new Rented<int>(keep?.Length ?? 0);
        cells.ReadLabels(keep is null ? codes : all.Span, keep, Labels[column] = new LabelSet());
        if (keep is not null)
            CopyKept(all.Span, keep, codes);
    }
}
