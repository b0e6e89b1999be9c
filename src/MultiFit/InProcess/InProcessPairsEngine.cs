using System.Runtime.CompilerServices;
using MultiFit.Engine;
using MultiFit.Partitions;
using MultiFit.Runtime;

namespace MultiFit.InProcess;

/// <summary>The engine for all pairs of columns in memory. NaN is a missing value, and no row is dropped.</summary>
internal sealed class InProcessPairsEngine : IPairsEngine
{
    private readonly IReadOnlyList<ReadOnlyMemory<double>> values;
    private readonly Dictionary<int, SortingColumn> sorting = [];
    private readonly Stack<int[]> spareRows = [];
    private readonly GridCounter grids;
    private readonly int threads;

    public InProcessPairsEngine(
        IReadOnlyList<ColumnCensus> columns, IReadOnlyList<ReadOnlyMemory<double>> values, long rows, int? threads)
    {
        (Columns, Rows, this.values) = (columns, rows, values);
        this.threads = new Workers(threads, default).Threads;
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
            return new ColumnCensus(column.Info, ColumnPasses.CountPresent(all));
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
        StartSorting([.. byColumn.Select(questions => questions.Key)]);
        var runs = new Run[positions.Count];
        new Workers(threads, cancellation).For(Rows * byColumn.Length).Each(byColumn.Length, i =>
        {
            SortingColumn column = sorting[byColumn[i].Key];
            LazySortedColumn order = column.Order ??= Sort(byColumn[i].Key, column.Rows, cancellation);
            foreach (int question in byColumn[i])
                runs[question] = order.RunAt((int)positions[question].Position);
        });
        return runs;
    }

    public Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation)
    {
        sorting.Clear();
        spareRows.Clear();
        return grids.Count(tasks, new Workers(threads, cancellation));
    }

    public string Fingerprint(CancellationToken cancellation) => ValueHash.Of(values, cancellation);

    public void Dispose()
    {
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

    // Columns are cut a few at a time. When new ones come the last few are done, and hand on their memory.
    private void StartSorting(HashSet<int> columns)
    {
        if (columns.All(sorting.ContainsKey))
            return;
        foreach (int done in sorting.Keys.Except(columns).ToArray())
        {
            spareRows.Push(sorting[done].Rows);
            sorting.Remove(done);
        }

        foreach (int column in columns.Where(column => !sorting.ContainsKey(column)))
            sorting[column] = new(spareRows.TryPop(out int[]? spare) ? spare : LargeArray.Uninitialized<int>((int)Rows));
    }

    private LazySortedColumn Sort(int column, int[] rows, CancellationToken cancellation)
    {
        int present = (int)Columns[column].Present;
        ReadOnlyMemory<double> own = present == Rows ? values[column] : WithoutGaps(values[column].Span, present);
        return new LazySortedColumn(own, rows.AsMemory(0, present), PositionsBesideCuts(present), cancellation);
    }

    // Where the cuts fall if there are no ties, give or take the rounding.
    private static int[] PositionsBesideCuts(int rows) =>
    [
        .. from leaf in Enumerable.Range(1, Grid.Leaves - 1)
           from offset in Enumerable.Range(-1, 4)
           select (int)Math.Clamp(((long)rows * leaf / Grid.Leaves) + offset, 0, rows - 1),
    ];

    private sealed record SortingColumn(int[] Rows)
    {
        public LazySortedColumn? Order { get; set; }
    }
}
