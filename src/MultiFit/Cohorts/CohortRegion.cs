using System.Runtime.CompilerServices;
using MultiFit.Partitions;
using MultiFit.Results;
using MultiFit.Scanning;
using MultiFit.Statistics;

namespace MultiFit;

/// <summary>
/// A pair of columns and a cuboid, across a cohort. The cuboid is the same path in each sample's own partition.
/// </summary>
public sealed class CohortRegion
{
    private readonly CohortResult cohort;

    // Any sample's table of this region.
    private readonly TestedTable example;

    private StrongBox<PValue>? exactPooledP;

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

    /// <summary>The stratified test with a block for each sample. It is costly, and several outputs ask for it.</summary>
    internal PValue ExactPooledP => LazyInitializer.EnsureInitialized(ref exactPooledP, () =>
    {
        WeightedTable[] blocks = [.. PooledSamples().Select(each => new WeightedTable(1, each.Counts))];
        return new(new PValue(StratifiedTest.Of(blocks).LogP));
    }).Value;

    /// <summary>The samples in which the region's table was tested, each with that table.</summary>
    public IReadOnlyList<(SampleResult Sample, TestedTable Table)> FindTables()
    {
        var tables = new List<(SampleResult, TestedTable)>();
        foreach (SampleResult sample in cohort.Samples)
        {
            if (TableIn(sample) is { } table)
                tables.Add((sample, table));
        }

        return tables;
    }

    /// <summary>The cuboid in words, such as "where CD3 is in its upper half". Ties can shift a sample's own shares.</summary>
    public override string ToString() => FindingText.Region(example.Result.Scan.Columns.All, Nodes);

    /// <summary>
    /// Null unless the sample tested the table whatever its coarser tables showed, as pooling and comparing need.
    /// </summary>
    internal TableCounts? ExhaustiveCountsIn(SampleResult sample) =>
        Resolution <= sample.Result.Options.ExhaustiveResolution ? TableIn(sample)?.Counts : null;

    /// <summary>The samples that are pooled, each with its table.</summary>
    internal IEnumerable<(SampleResult Sample, TableCounts Counts)> PooledSamples()
    {
        foreach (SampleResult sample in cohort.Samples)
        {
            if (ExhaustiveCountsIn(sample) is { } counts)
                yield return (sample, counts);
        }
    }

    private TestedTable? TableIn(SampleResult sample)
    {
        List<TestedLevel> levels = sample.Result.Scan.Levels;
        if (Resolution >= levels.Count)
            return null;
        int table = levels[Resolution].IndexOf(levels[Resolution].Cuboids.IndexOf(example.Steps), Pair);
        return table < 0 ? null : new TestedTable(sample.Result, Resolution, table);
    }
}
