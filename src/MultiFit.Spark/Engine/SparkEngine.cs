using System.Security.Cryptography;
using System.Text;
using MultiFit.Engine;
using MultiFit.Partitions;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Engine;

/// <summary>The engine whose rows stay on a Spark cluster. It sends plain SQL, and holds only counts, cuts and small draws.</summary>
internal sealed class SparkEngine : IScanEngine
{
    private readonly RowsView rows;
    private readonly CuboidCounter counter;
    private Histogram? histogram;

    public SparkEngine(TypedRows typed)
    {
        (rows, Columns, Warnings, Name) = typed;
        counter = new CuboidCounter(rows);
    }

    public string Name { get; }

    public ScanColumns Columns { get; }

    public IReadOnlyList<SampleCensus> Samples => rows.Samples;

    public IReadOnlyList<string> Warnings { get; }

    public bool CallsAreCostly => true;

    public Run[] FindRuns(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation)
    {
        SparkTuning tuning = rows.Workspace.Tuning;
        int buckets = tuning.Buckets ?? Histogram.BucketsFor(Samples, rows.Columns);
        histogram ??= HistogramStatement.Run(rows, SplittersStatement.Run(rows, buckets, cancellation), cancellation);
        Run[] runs =
        [
            .. positions.Chunk(Math.Max(1, tuning.CellsPerStatement / RunsStatement.CellsPerPosition))
                .SelectMany(some => RunsStatement.Run(rows, histogram, some, cancellation)),
        ];
        counter.Expect(positions, runs);
        return runs;
    }

    public long[][] Count(IReadOnlyList<CountTask> tasks, CancellationToken cancellation) => counter.Count(tasks, cancellation);

    public Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation) => throw new NotSupportedException();

    public IReadOnlyList<DrawnRow>[] Draw(IReadOnlyList<DrawTask> tasks, CancellationToken cancellation) =>
        tasks.Count == 0 ? [] : PointsStatement.Run(rows, tasks, cancellation);

    public string Fingerprint(CancellationToken cancellation) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(FingerprintStatement.Run(rows, cancellation))));

    public void Dispose() => rows.Workspace.Dispose();
}
