using MultiFit.Engine;
using MultiFit.InProcess;
using MultiFit.Partitions;
using MultiFit.Runtime;
using MultiFit.Spark.Rows;

namespace MultiFit.Spark.Engine;

/// <summary>The driver plan: Spark has read, filtered and typed the rows, and the in-process engine counts them.</summary>
internal sealed class DriverEngine : IScanEngine
{
    private readonly RowsView view;
    private readonly FetchedRows fetched;
    private readonly InProcessEngine local;

    public DriverEngine(TypedRows typed, FetchedRows fetched, Workers workers)
    {
        (view, Columns, Warnings, Name) = typed;
        this.fetched = fetched;
        local = new InProcessEngine(Columns, [.. fetched.Columns], Samples.Count == 1 ? null : Assignment(), workers);
    }

    public string Name { get; }

    public ScanColumns Columns { get; }

    public IReadOnlyList<SampleCensus> Samples => view.Samples;

    public IReadOnlyList<string> Warnings { get; }

    public bool CallsAreCostly => false;

    public Run[] FindRuns(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation) =>
        local.FindRuns(positions, cancellation);

    public long[][] Count(IReadOnlyList<CountTask> tasks, CancellationToken cancellation) => local.Count(tasks, cancellation);

    public Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation) =>
        local.CountGrids(tasks, cancellation);

    /// <summary>Only Spark can repeat its own random draw, and a report must be the same under either plan.</summary>
    public IReadOnlyList<DrawnRow>[] Draw(IReadOnlyList<DrawTask> tasks, CancellationToken cancellation) =>
        tasks.All(task => task.Share >= 1)
            ? Array.ConvertAll(local.Draw(tasks, cancellation), PointsStatement.InFixedOrder)
            : PointsStatement.Run(view, tasks, cancellation);

    public string Fingerprint(CancellationToken cancellation) => RowsFingerprint.OnDriver(view, fetched, cancellation);

    public void Dispose() => view.Workspace.Dispose();

    // The samples' rows lie together already, so the engine copies none.
    private SampleAssignment Assignment()
    {
        int[] sampleOfRow = LargeArray.Uninitialized<int>((int)view.Count);
        for (int sample = 0; sample < Samples.Count; sample++)
            sampleOfRow.AsSpan(fetched.RowsOf(sample)).Fill(sample);
        return new SampleAssignment([.. Samples.Select(sample => sample.Key)], sampleOfRow);
    }
}
