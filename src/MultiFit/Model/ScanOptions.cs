using MultiFit.Model;

namespace MultiFit;

/// <summary>The test of one 2×2 table.</summary>
public enum TableTest
{
    /// <summary>
    /// Fisher's exact test, two-sided; its correction is the mid-p. The only one that is valid at any sample size.
    /// </summary>
    Fisher,

    /// <summary>Pearson's statistic; its correction is Yates's.</summary>
    ChiSquare,

    /// <summary>The G statistic; its correction is Williams's.</summary>
    LikelihoodRatio,

    /// <summary>The normal approximation to the hypergeometric distribution. It has no correction.</summary>
    Normal,
}

/// <summary>How a column is halved, again and again.</summary>
public enum PartitionRule
{
    /// <summary>As near the median as ties allow. Any node with two distinct values is cut.</summary>
    Rank,

    /// <summary>
    /// By the empirical distribution function, as the R package does. It cannot cut a column that mostly holds its minimum.
    /// </summary>
    Ecdf,

    /// <summary>Into equal widths between the minimum and the maximum.</summary>
    Range,
}

/// <summary>Which tests a scan makes.</summary>
public enum Search
{
    /// <summary>The paper's: boxes, looked into where a coarser one hints at something.</summary>
    Paper,

    /// <summary>
    /// More boxes, patterns that run through all rows, and trends, with alpha shared among them. It is exact, and needs no
    /// tuning.
    /// </summary>
    Broad,
}

/// <summary>How the many tables' p-values become one.</summary>
public enum Strategy
{
    /// <summary>Holm's adjustment over all tested tables.</summary>
    Holistic,

    /// <summary>Holm's adjustment within each resolution, times the number of resolutions allowed.</summary>
    Resolution,
}

/// <summary>
/// The settings of a scan. Whatever is left null gets a default from the sample's size; a result holds them all resolved.
/// </summary>
public sealed record ScanOptions
{
    /// <summary>
    /// The default is the paper's. <see cref="Search.Broad"/> finds far more; it needs Fisher's test and the rank partition, and
    /// takes no <see cref="Top"/>, <see cref="Corrected"/>, <see cref="Strategy"/> or <see cref="EarlyStop"/>.
    /// </summary>
    public Search Search { get; init; }

    /// <summary>
    /// R*: every table up to this resolution is tested. The default is 1; in a broad search, the most that has at most 20,000
    /// tables and 32 rows a cuboid.
    /// </summary>
    public int? ExhaustiveResolution { get; init; }

    /// <summary>Takes for R* the largest resolution whose exhaustive scan has at most 20,000 tables, and at least 1.</summary>
    public bool AutoExhaustiveResolution { get; init; }

    /// <summary>Rmax: no finer resolution is scanned. The default is ⌊log2(n/10)⌋.</summary>
    public int? MaxResolution { get; init; }

    /// <summary>
    /// p*: from R* on, only tables with an uncorrected p at or below this are looked into. The default is 1/(Dx·Dy·log2 n).
    /// </summary>
    public double? Threshold { get; init; }

    /// <summary>From R* on, looks into at most this many tables a resolution. This gives up the guarantee.</summary>
    public int? Top { get; init; }

    /// <summary>Stops after the first resolution that rejects. It implies the resolution-specific strategy.</summary>
    public bool EarlyStop { get; init; }

    /// <summary>The level: a p-value below it rejects independence.</summary>
    public double Alpha { get; init; } = 0.05;

    /// <summary>The test of each table.</summary>
    public TableTest Test { get; init; }

    /// <summary>How columns are halved.</summary>
    public PartitionRule Partition { get; init; }

    /// <summary>
    /// The adjustment that the verdict uses. The default is holistic, unless the scan stops early. A broad search has none.
    /// </summary>
    public Strategy? Strategy { get; init; }

    /// <summary>Whether the verdict uses the test's corrected p-values. With Fisher's test this gives up the guarantee.</summary>
    public bool Corrected { get; init; }

    /// <summary>A table is tested only if it has more rows than this. The default is 25, and less under 50 rows.</summary>
    public long? MinTable { get; init; }

    /// <summary>
    /// A table is tested only if both halves of its X column have more rows than this. The default is 10, and less under 50 rows.
    /// </summary>
    public long? MinRow { get; init; }

    /// <summary>The same for the halves of its Y column.</summary>
    public long? MinColumn { get; init; }

    /// <summary>
    /// A sample's scan ends before a resolution that could take it past this many tables. Its verdict stays valid.
    /// </summary>
    public int MaxTables { get; init; } = Limits.DefaultTables;

    /// <summary>
    /// The tables that a cohort's samples share: a sample that could take more than its share gets that as its
    /// <see cref="MaxTables"/>. The default is 30,000,000, or six times <see cref="MaxTables"/> if that is more.
    /// </summary>
    public long? MaxCohortTables { get; init; }

    /// <summary>
    /// Significant tables are reported only if their odds ratio, or its inverse, is at least this. No p-value changes.
    /// </summary>
    public double MinOddsRatio { get; init; } = 1;

    /// <summary>How many findings a result lists at most.</summary>
    public int MaxFindings { get; init; } = 20;

    /// <summary>How many threads work at once. The default is one a core. No result depends on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Whether <see cref="MaxTables"/> is a sample's share of <see cref="MaxCohortTables"/>.</summary>
    internal bool LimitedByCohort { get; init; }

    /// <summary>The flag that would let a scan go on that was cut short.</summary>
    internal string TableLimitFlag => LimitedByCohort ? "--max-cohort-tables" : "--max-tables";

    internal bool Reports(double oddsRatio) => Math.Max(oddsRatio, 1 / oddsRatio) >= MinOddsRatio;
}
