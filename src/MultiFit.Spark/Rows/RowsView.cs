using MultiFit.Engine;
using MultiFit.Folds;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Rows;

/// <summary>The view that every question reads: a sample number s, and a DOUBLE v0, v1, … for each column.</summary>
internal sealed record RowsView(Workspace Workspace, string Name, CountLayout Layout, TableCensus Census)
{
    /// <summary>Whether it is not cached yet, and a pass over it costs much more than reading its doubles would.</summary>
    public bool IsWorthCaching { get; init; }

    /// <summary>Whether the user asked that no row leave the cluster.</summary>
    public bool StayOnCluster { get; init; }

    /// <summary>The sum of each column's values, where the census took it. It affects speed alone.</summary>
    public IReadOnlyList<double>? Sums { get; init; }

    /// <summary>The table's first rows, once they have been fetched.</summary>
    public TableRows? FirstRows { get; set; }

    /// <summary>Those of the columns' buckets, once found. SQL and the kernels share them.</summary>
    public BucketScale[]? Scales { get; set; }

    public KnownTable Known { get; } = new(Census, Layout);

    public IReadOnlyList<SampleCensus> Samples => Census.Samples;

    public bool HasGaps => Census.KeepsGaps;

    public long Count => Census.Rows;

    public int Columns => Layout.Columns;

    public string Values => Sql.Each(Columns, column => $"v{column}");

    /// <summary>What follows FROM to read these samples alone, so that finished ones drop out of the work.</summary>
    public string Of(IEnumerable<int> samples)
    {
        int[] wanted = [.. samples.Distinct().Order()];
        return wanted.Length == Samples.Count ? Name : $"{Name} WHERE s IN ({string.Join(", ", wanted)})";
    }

    public static string IsMissing(string value) => $"{value} IS NULL OR isnan({value})";

    /// <summary>A column's value, as <see cref="RowHash"/> takes it.</summary>
    public static string ForHash(int column) =>
        $"CASE WHEN {IsMissing($"v{column}")} THEN {Sql.Real(RowHash.InPlaceOfMissing)} ELSE v{column} END";
}
