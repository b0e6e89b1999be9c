using MultiFit.Engine;
using MultiFit.InProcess;
using MultiFit.Partitions;
using MultiFit.Spark.Counting;
using MultiFit.Spark.Ordering;
using MultiFit.Spark.Rows;

namespace MultiFit.Spark.Engine;

/// <summary>A table on Spark opened for its pairs, under either plan.</summary>
internal sealed class SparkPairsEngine : IPairsEngine
{
    private readonly RowsView view;
    private readonly FetchedRows? fetched;
    private readonly IGridEngine counter;

    /// <summary>With <paramref name="fetched"/> rows it counts in process, and without them on the cluster.</summary>
    public SparkPairsEngine(PairRows rows, FetchedRows? fetched, int? threads)
    {
        (view, Columns, Warnings, Name) = rows;
        this.fetched = fetched;
        counter = fetched is null
            ? new DistributedGrids(view, new RunFinder(view))
            : new InProcessPairsEngine(Columns, [.. fetched.Columns], Rows, threads);
    }

    public string Name { get; }

    public long Rows => view.Count;

    public IReadOnlyList<ColumnCensus> Columns { get; }

    public IReadOnlyList<string> Warnings { get; }

    public bool CallsAreCostly => counter.CallsAreCostly;

    public Run[] FindRuns(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation) =>
        counter.FindRuns(positions, cancellation);

    public Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation) =>
        counter.CountGrids(tasks, cancellation);

    public string Fingerprint(CancellationToken cancellation) =>
        fetched is null ? RowsFingerprint.OnCluster(view, cancellation) : RowsFingerprint.OnDriver(view, fetched, cancellation);

    public void Dispose() => view.Workspace.Dispose();
}
