using System.Security.Cryptography;
using System.Text;
using MultiFit.Engine;
using MultiFit.IO;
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

    private SparkEngine(Workspace workspace, TableRequest request, bool careful, Action<ScanColumns> onColumns, CancellationToken cancellation)
    {
        Name = $"spark {((string)workspace.RunForOneRow("SELECT version() AS version", cancellation)[0]!).Split(' ')[0]}";
        var warnings = new List<string>();
        List<ScanPart> parts = ScanSource.Open(workspace, request, careful, warnings, cancellation);
        var values = new ValuesStatement(request, parts);
        ScanColumns Sides(ColumnInfo[] all) => new(all[..parts[0].Selection.X.Count], all[parts[0].Selection.X.Count..]);
        onColumns(Sides([.. values.Columns.Select(column => column.Info)]));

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

        (Columns, Warnings) = (Sides(columns), warnings);
        rows = new RowsView(workspace, view, Columns.Layout, census.Samples);
        counter = new CuboidCounter(rows);
    }

    public string Name { get; }

    public ScanColumns Columns { get; }

    public IReadOnlyList<SampleCensus> Samples => rows.Samples;

    public IReadOnlyList<string> Warnings { get; }

    public bool CallsAreCostly => true;

    /// <summary>Checks the schema, then takes the census. Disposing of the engine drops its views and leaves the session open.</summary>
    /// <param name="session">Where the statements run.</param>
    /// <param name="request">The rows and columns.</param>
    /// <param name="onColumns">Called before any pass, when a column's kind may still be a guess. It may throw.</param>
    /// <param name="cancellation">Interrupts the cluster's work.</param>
    /// <param name="tuning">Other sizes of statements, for tests.</param>
    public static SparkEngine Open(
        ISqlSession session, TableRequest request, Action<ScanColumns> onColumns, CancellationToken cancellation, SparkTuning? tuning = null)
    {
        ScanSource.Check(request);
        for (bool careful = false; ; careful = true)
        {
            var workspace = new Workspace(session, tuning ?? new SparkTuning());
            try
            {
                return new SparkEngine(workspace, request, careful, careful ? _ => { } : onColumns, cancellation);
            }
            catch (Exception error)
            {
                workspace.Dispose();

                // Files that differ in column order or type, and line ends in fields, show only now. Both can be read, more slowly.
                if (error is not EngineException failure || !failure.IsUnreadableFile() || request.Table is not null)
                    throw;
                if (careful)
                {
                    throw new InputException(
                        $"Spark cannot read the input: {failure.Cause().TrimEnd('.')}. In text, every row must have as many fields as the header. "
                        + "A scan in process names the file and the line.",
                        error);
                }
            }
        }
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

    public IReadOnlyList<DrawnRow>[] Draw(IReadOnlyList<DrawTask> tasks, CancellationToken cancellation) =>
        tasks.Count == 0 ? [] : PointsStatement.Run(rows, tasks, cancellation);

    public string Fingerprint(CancellationToken cancellation) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(FingerprintStatement.Run(rows, cancellation))));

    public void Dispose() => rows.Workspace.Dispose();
}
