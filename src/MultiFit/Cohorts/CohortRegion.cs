using MultiFit.Partitions;
using MultiFit.Results;

namespace MultiFit;

/// <summary>A pair of columns and a cuboid, across a cohort. The cuboid is the same path in each sample's own partition.</summary>
public sealed class CohortRegion
{
    private readonly CohortResult cohort;

    // Any sample's table of this region.
    private readonly TestedTable example;

    internal CohortRegion(CohortResult cohort, TestedTable example) => (this.cohort, this.example) = (cohort, example);

    /// <summary>How many halvings made the cuboid.</summary>
    public int Resolution => example.Resolution;

    /// <summary>The cuboid's path in each column, X then Y.</summary>
    public string Cuboid => example.Cuboid;

    /// <summary>The X column.</summary>
    public ColumnInfo X => example.X;

    /// <summary>The Y column.</summary>
    public ColumnInfo Y => example.Y;

    internal int Pair => example.Pair;

    internal Node[] Nodes => example.Nodes();

    /// <summary>The samples in which the region's table was tested, each with that table.</summary>
    public IReadOnlyList<(SampleResult Sample, TestedTable Table)> FindTables()
    {
        var tables = new List<(SampleResult, TestedTable)>();
        foreach (SampleResult sample in cohort.Samples)
        {
            if (sample.Result.Scan.Levels.ElementAtOrDefault(Resolution) is { } level
                && level.IndexOf(level.Cuboids.IndexOf(example.Steps), Pair) is >= 0 and int table)
            {
                tables.Add((sample, new TestedTable(sample.Result, Resolution, table)));
            }
        }

        return tables;
    }

    /// <summary>The cuboid in words, such as "where CD3 is in its upper half". Ties can shift a sample's own shares.</summary>
    public override string ToString() => FindingText.Region(example.Result.Scan.Columns.All, Nodes);
}

/// <summary>The Cochran–Mantel–Haenszel test of one region over the samples in which its table was tested.</summary>
/// <param name="Region">The pair and the cuboid.</param>
/// <param name="Samples">The samples pooled.</param>
/// <param name="OddsRatio">The Mantel–Haenszel common odds ratio.</param>
/// <param name="OddsRatioInterval">Its 95% interval.</param>
/// <param name="P">The p-value, with continuity correction.</param>
/// <param name="PAdjusted">The p-value after Holm's adjustment over all pooled tables.</param>
/// <param name="Reported">Whether that is below alpha and the odds ratio meets <see cref="ScanOptions.MinOddsRatio"/>.</param>
public sealed record PooledTable(
    CohortRegion Region, int Samples, double OddsRatio, (double Low, double High) OddsRatioInterval, PValue P, PValue PAdjusted, bool Reported);

/// <summary>How often one region's table was significant, each sample being judged as if alone.</summary>
/// <param name="Region">The pair and the cuboid.</param>
/// <param name="Tested">The samples in which the table was tested.</param>
/// <param name="Rising">Those in which it is significant, meets <see cref="ScanOptions.MinOddsRatio"/> and has Y rising with X.</param>
/// <param name="Falling">The same with Y falling.</param>
public sealed record Recurrence(CohortRegion Region, int Tested, int Rising, int Falling)
{
    /// <summary>The samples in either direction.</summary>
    public int Significant => Rising + Falling;
}
