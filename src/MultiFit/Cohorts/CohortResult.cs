using MultiFit.Cohorts;

namespace MultiFit;

/// <summary>One sample of a cohort.</summary>
/// <param name="Key">The sample's key; null for the rows that have none.</param>
/// <param name="Result">The answer that the sample would get alone.</param>
/// <param name="Holm">Its p-value adjusted across samples, to bound the chance of any false alarm. Null if untested.</param>
/// <param name="BenjaminiHochberg">The same, adjusted so as to bound the expected share of false alarms.</param>
public sealed record SampleResult(string? Key, ScanResult Result, PValue? Holm, PValue? BenjaminiHochberg)
{
    /// <summary>The key as text that is never null.</summary>
    internal string Label => Key ?? "(null)";

    internal bool RejectedByHolm => Holm?.IsBelow(Result.Options.Alpha) == true;

    internal bool RejectedByBenjaminiHochberg => BenjaminiHochberg?.IsBelow(Result.Options.Alpha) == true;
}

/// <summary>The answer for many samples: which show dependence, and which dependences recur.</summary>
public sealed class CohortResult
{
    private readonly Lazy<IReadOnlyList<CohortRegion>> exhaustiveRegions;
    private readonly Lazy<IReadOnlyList<PooledTable>> pooled;
    private readonly Lazy<IReadOnlyList<Recurrence>> recurrences;

    internal CohortResult(IReadOnlyList<SampleResult> samples)
    {
        Samples = samples;
        exhaustiveRegions = new(() => RegionIndex.Exhaustive(this));
        pooled = new(() => Pooling.Of(this));
        recurrences = new(() => Recurrence.AllOf(this));
    }

    /// <summary>The samples, by key in ordinal order, with the null key last.</summary>
    public IReadOnlyList<SampleResult> Samples { get; }

    /// <summary>The p-value for "no sample has any dependence": the least by Holm. The pooled test is no part of it.</summary>
    public PValue P => new(Samples.Min(sample => sample.Holm?.Log ?? 0));

    /// <summary>Whether <see cref="P"/> is below alpha.</summary>
    public bool Rejected => P.IsBelow(First.Options.Alpha);

    /// <summary>The conclusion for the cohort as a whole.</summary>
    public Verdict Verdict => Samples.All(sample => sample.Holm is null) ? Verdict.NotTested
        : Rejected ? Verdict.Dependent
        : Verdict.NoEvidence;

    /// <summary>The pooled test of every table up to the exhaustive resolution, the strongest first. It is asymptotic.</summary>
    public IReadOnlyList<PooledTable> Pooled => pooled.Value;

    /// <summary>Every pair and region that some sample reports, those that most samples do first.</summary>
    public IReadOnlyList<Recurrence> Recurrences => recurrences.Value;

    /// <summary>Whether groups of the samples differ. It is null but in a result of <see cref="CompareGroups"/>.</summary>
    public GroupComparison? Comparison { get; private set; }

    /// <summary>For what all samples share: the columns, and the options that have no default from the sample's size.</summary>
    internal ScanResult First => Samples[0].Result;

    /// <summary>The samples by their own p, with those not tested last.</summary>
    internal IEnumerable<SampleResult> StrongestFirst => Samples.OrderBy(sample => (sample.Holm is null, sample.Result.P.Log));

    /// <summary>Every region that some sample tested up to its exhaustive resolution.</summary>
    internal IReadOnlyList<CohortRegion> ExhaustiveRegions => exhaustiveRegions.Value;

    /// <summary>Tests whether groups of the samples differ, and gives this result with that <see cref="Comparison"/>.</summary>
    /// <exception cref="InputException">The samples are not in two groups or more, or no block holds two.</exception>
    public CohortResult CompareGroups(Grouping grouping, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(grouping);
        GroupAnalysis.Check(Samples.Select(sample => sample.Key), grouping);
        var compared = (CohortResult)MemberwiseClone();
        compared.Comparison = GroupAnalysis.Compare(this, grouping, cancellation);
        return compared;
    }
}
