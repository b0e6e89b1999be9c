using MultiFit.Engine;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Rows;

/// <summary>The view of the complete rows: a sample number s, and a DOUBLE v0, v1, … for each column.</summary>
internal sealed record RowsView(Workspace Workspace, string Name, CountLayout Layout, IReadOnlyList<SampleCensus> Samples)
{
    public int Columns => Layout.Columns;

    public string Values => Sql.Each(Columns, column => $"v{column}");

    /// <summary>What follows FROM to read these samples alone, so that finished ones drop out of the work.</summary>
    public string Of(IEnumerable<int> samples)
    {
        int[] wanted = [.. samples.Distinct().Order()];
        return wanted.Length == Samples.Count ? Name : $"{Name} WHERE s IN ({string.Join(", ", wanted)})";
    }

    public static EngineException Changed(string sign) =>
        new($"The table changed during the scan, or a result was cut short: {sign}. Scan a copy or a Delta table, or run again once the writing is over.");
}
