using MultiFit.Engine;
using MultiFit.Partitions;
using MultiFit.Spark.Counting;
using MultiFit.Spark.Ordering;
using MultiFit.Spark.Rows;

namespace MultiFit.Spark.Engine;

/// <summary>The distributed plan: the rows stay on the cluster, and the driver holds only counts, cuts and small draws.</summary>
internal sealed class SparkEngine : IScanEngine
{
    private readonly RowsView rows;
    private readonly RunFinder runs;
    private readonly DistributedCounter counter;

    public SparkEngine(TypedRows typed)
    {
        (rows, Columns, Warnings, Name) = typed;
        runs = new RunFinder(rows);
        counter = new DistributedCounter(rows, runs);
    }

    public string Name { get; }

    public ScanColumns Columns { get; }

    public IReadOnlyList<SampleCensus> Samples => rows.Samples;

    public IReadOnlyList<string> Warnings { get; }

    public bool CallsAreCostly => true;

    public long CheapPositions => runs.CheapPositions;

    public Run[] FindRuns(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation) =>
        runs.Find(positions, cancellation);

    public long[][] Count(IReadOnlyList<CountTask> tasks, CancellationToken cancellation) => counter.Count(tasks, cancellation);

    public Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation) =>
        new DistributedGrids(rows, runs).CountGrids(tasks, cancellation);

    public IReadOnlyList<DrawnRow>[] Draw(IReadOnlyList<DrawTask> tasks, CancellationToken cancellation) =>
        tasks.Count == 0 ? [] : PointsStatement.Run(rows, tasks, cancellation);

    public string Fingerprint(CancellationToken cancellation) => RowsFingerprint.OnCluster(rows, cancellation);

    public void Dispose() => rows.Workspace.Dispose();
}
