using System.Security.Cryptography;
using System.Text;
using MultiFit.Engine;
using MultiFit.IO;
using MultiFit.Partitions;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Spark.Statements;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Engine;

/// <summary>The engine whose rows stay on a Spark cluster. It sends plain SQL, and holds only counts, cuts and small draws.</summary>
internal sealed class SparkEngine : IScanEngine
{
    private readonly RowsView rows;
    private readonly CuboidCounter counter;
    private Histogram? histogram;

    private SparkEngine(string name, ScanColumns columns, RowsView rows, IReadOnlyList<string> warnings)
    {
        (Name, Columns, Warnings, this.rows) = (name, columns, warnings, rows);
        counter = new CuboidCounter(rows);
    }

    public string Name { get; }

    public ScanColumns Columns { get; }

    public IReadOnlyList<SampleCensus> Samples => rows.Samples;

    public IReadOnlyList<string> Warnings { get; }

    public bool CallsAreCostly => true;

    /// <summary>Takes the census. Disposing of the engine drops its views and leaves the session open.</summary>
    public static SparkEngine Load(SourceViews source, TableRequest request, CancellationToken cancellation)
    {
        (Workspace workspace, string version, List<ScanPart> parts, ValuesStatement values, List<string> warnings, _) = source;
        string view = values.Create(workspace, cancellation);
        if (parts.Exists(part => part.Source.Text is not null) || !request.Inputs.Any(InputPath.IsOnThisMachine))
            workspace.Cache(view, cancellation);
        Census census = CensusStatement.Run(workspace, view, values, cancellation);
        parts.ForEach(part => EmptyColumnsStatement.Check(workspace, part, census, request, warnings, cancellation));
        (view, ColumnInfo[] columns) = RowsStatement.Create(workspace, view, values, census, cancellation);

        foreach (ColumnInfo column in columns.Where(column => column.Kind == ColumnKind.Category))
            warnings.AddRange(LookAlikes.Warnings(column.Name, column.Labels!));
        if (parts[0].Selection.By is { } by)
            warnings.AddRange(LookAlikes.Warnings(by.Name, [.. census.Samples.Select(sample => sample.Key)]));

        ScanColumns sides = source.Sides(columns);
        return new SparkEngine($"spark {version}", sides, new RowsView(workspace, view, sides.Layout, census.Samples), warnings);
    }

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
