using MultiFit.Engine;
using MultiFit.Partitions;
using MultiFit.Spark.Rows;

namespace MultiFit.Spark.Ordering;

/// <summary>
/// Finds runs on the cluster: a draw and a histogram at first, then one statement a batch. It remembers what it found.
/// </summary>
internal sealed class RunFinder(RowsView rows)
{
    // Grouping this share of all values, or this many, adds little to the pass that picks them out.
    private const double CheapShare = 0.02;
    private const double CheapValues = 200_000;

    // Positions fall most often in the fullest buckets, which hold about twice the mean.
    private const double Crowding = 2;

    private readonly Dictionary<(int Sample, int Column, double Edge), long> rowsBelow = [];
    private Histogram? histogram;

    /// <summary>How many positions a statement finds in little more time than one.</summary>
    public long CheapPositions
    {
        get
        {
            double cheapValues = Math.Max(CheapValues, CheapShare * rows.Count * rows.Columns);
            double valuesPerPosition = Crowding * Math.Max(1.0, rows.Count) / rows.Samples.Count / BucketCount;
            return (long)Math.Ceiling(cheapValues / valuesPerPosition);
        }
    }

    private int BucketCount => rows.Workspace.Tuning.Buckets ?? Buckets.CountFor(rows.Samples, rows.Columns);

    public Run[] Find(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation)
    {
        if (histogram is null)
        {
            var buckets = new Buckets(rows, BucketCount, DrawStatement.Run(rows, BucketCount, cancellation));
            histogram = HistogramStatement.Run(rows, buckets, cancellation);
        }

        int perStatement = Math.Max(1, rows.Workspace.Tuning.CellsPerStatement / RunsStatement.CellsPerPosition);
        IEnumerable<SortedPosition[]> statements = positions.Chunk(perStatement);
        Run[] runs = [.. statements.SelectMany(some => RunsStatement.Run(rows, histogram, some, cancellation))];
        foreach (((int sample, int column, _), Run run) in positions.Zip(runs))
        {
            rowsBelow[(sample, column, run.Value)] = run.Start;
            if (run.Value < double.PositiveInfinity)
                rowsBelow[(sample, column, Math.BitIncrement(run.Value))] = run.Stop;
        }

        return runs;
    }

    /// <summary>Fails if a later count of the values below an edge is not what the run beside that edge said.</summary>
    public void CheckRowsBelow(int sample, int column, double edge, long counted)
    {
        if (rowsBelow.TryGetValue((sample, column, edge), out long expected) && expected != counted)
            throw RowsView.Changed($"{expected} rows below a cut became {counted}");
    }
}
