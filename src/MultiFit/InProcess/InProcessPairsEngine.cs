using System.Runtime.CompilerServices;
using MultiFit.Engine;
using MultiFit.Partitions;
using MultiFit.Runtime;

namespace MultiFit.InProcess;

/// <summary>The engine for all pairs of columns in memory. NaN is a missing value, and no row is dropped.</summary>
internal sealed class InProcessPairsEngine : IPairsEngine
{
    private readonly IReadOnlyList<ReadOnlyMemory<double>> values;
    private readonly LazySortedColumn?[] sorted;
    private readonly GridCounter grids;
    private readonly int threads;

    public InProcessPairsEngine(
        IReadOnlyList<ColumnCensus> columns, IReadOnlyList<ReadOnlyMemory<double>> values, long rows, int? threads)
    {
        (Columns, Rows, this.values) = (columns, rows, values);
        this.threads = new Workers(threads, default).Threads;
        sorted = new LazySortedColumn?[columns.Count];
        grids = new GridCounter((_, column) => values[column]);
    }

    public string Name => "in-process";

    public long Rows { get; }

    public IReadOnlyList<ColumnCensus> Columns { get; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public bool CallsAreCostly => false;

    /// <summary>Counts a column's values and, if they are categories, the rows of each.</summary>
    public static ColumnCensus CensusOf(Column column)
    {
        ReadOnlySpan<double> all = column.Values.Span;
        if (column.Info is not { Kind: ColumnKind.Category, Labels: { } labels })
            return new ColumnCensus(column.Info, CountPresent(all));
        long[] rowsOfLabel = new long[labels.Count];
        foreach (double place in all)
        {
            if (place >= 0 && place < labels.Count && double.IsInteger(place))
                rowsOfLabel[(int)place]++;
            else if (!double.IsNaN(place))
                throw new InputException($"Column '{column.Info.Name}' holds a value that is the place of none of its labels.");
        }

        return new ColumnCensus(column.Info, rowsOfLabel.Sum()) { RowsOfLabel = rowsOfLabel };
    }

    public Run[] FindRuns(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation)
    {
        // A column sorts itself as it answers, so all of its questions go to one thread.
        IGrouping<int, int>[] byColumn = [.. Enumerable.Range(0, positions.Count).GroupBy(i => positions[i].Column)];
        var runs = new Run[positions.Count];
        new Workers(threads, cancellation).For(Rows * byColumn.Length).Each(byColumn.Length, i =>
        {
            int column = byColumn[i].Key;
            LazySortedColumn order = sorted[column] ??= Sort(column, cancellation);
            foreach (int question in byColumn[i])
                runs[question] = order.RunAt((int)positions[question].Position);
        });
        return runs;
    }

    public Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation)
    {
        // The cuts are made, and the sorted rows take four times the memory that the leaves will.
        Array.Clear(sorted);
        return grids.Count(tasks, new Workers(threads, cancellation));
    }

    public string Fingerprint(CancellationToken cancellation) => ValueHash.Of(values, cancellation);

    public void Dispose()
    {
    }

    [MethodImpl(Hot.Loop)]
    private static int CountPresent(ReadOnlySpan<double> all)
    {
        int present = 0;
        foreach (double value in all)
            present += double.IsNaN(value) ? 0 : 1;
        return present;
    }

    [MethodImpl(Hot.Loop)]
    private static double[] WithoutGaps(ReadOnlySpan<double> all, int present)
    {
        double[] kept = LargeArray.Uninitialized<double>(present);
        int next = 0;
        foreach (double value in all)
        {
            if (!double.IsNaN(value))
                kept[next++] = value;
        }

        return kept;
    }

    private LazySortedColumn Sort(int column, CancellationToken cancellation)
    {
        int present = (int)Columns[column].Present;
        ReadOnlyMemory<double> own = present == Rows ? values[column] : WithoutGaps(values[column].Span, present);
        return new LazySortedColumn(own, LargeArray.Uninitialized<int>(present), cancellation);
    }
}
