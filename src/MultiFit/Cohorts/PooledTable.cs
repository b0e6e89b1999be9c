namespace MultiFit;

/// <summary>The Cochran–Mantel–Haenszel test of one region over the samples in which its table was tested.</summary>
/// <param name="Region">The pair and the cuboid.</param>
/// <param name="Samples">The samples pooled.</param>
/// <param name="OddsRatio">The Mantel–Haenszel common odds ratio, which assumes that the samples have the same one.</param>
/// <param name="OddsRatioInterval">Its 95% interval.</param>
/// <param name="P">The p-value, with continuity correction.</param>
/// <param name="PAdjusted">The p-value after Holm's adjustment over all pooled tables.</param>
/// <param name="Reported">Whether that is below alpha and the odds ratio meets <see cref="ScanOptions.MinOddsRatio"/>.</param>
public sealed record PooledTable(
    CohortRegion Region,
    int Samples,
    double OddsRatio,
    (double Low, double High) OddsRatioInterval,
    PValue P,
    PValue PAdjusted,
    bool Reported)
{
    /// <summary>How far the samples agree, and their mean effect if they do not. Null for a table of one sample.</summary>
    public RandomEffects? RandomEffects { get; init; }

    /// <summary>
    /// Whether the effect is the cohort's and not a few samples': the pooled test is significant, and the random-effects interval
    /// lies wholly on the same side of 1.
    /// </summary>
    public bool Shared { get; init; }

    /// <summary>Whether the samples' odds ratios differ by more than chance: Q's adjusted p is below alpha.</summary>
    public bool SamplesDiffer { get; init; }

    /// <summary>The least and the greatest of the samples' own odds ratios.</summary>
    internal (double Least, double Most) SampleRange { get; init; }

    /// <summary>Whether it is among the strongest, for which results that are written give the exact p.</summary>
    internal bool ListsExactP { get; init; }

    internal PValue? ListedExactP => ListsExactP ? ComputeExactP() : null;

    /// <summary>The exact counterpart of <see cref="P"/>, likewise not adjusted. It is worked out when first asked for.</summary>
    public PValue ComputeExactP() => Region.ExactPooledP;
}

/// <summary>One table's log odds ratios across samples, each of which may have a true effect of its own.</summary>
/// <param name="OddsRatio">The DerSimonian–Laird mean.</param>
/// <param name="OddsRatioInterval">Its 95% interval, by Hartung and Knapp.</param>
/// <param name="TauSquared">The variance of the samples' true log odds ratios.</param>
/// <param name="ISquared">The share of the spread among samples that is more than chance, from 0 to 1.</param>
/// <param name="Q">Cochran's statistic.</param>
/// <param name="P">Its p-value, for "all samples have the same odds ratio". It is asymptotic.</param>
/// <param name="PAdjusted">That after Holm's adjustment over all pooled tables of two samples or more.</param>
public sealed record RandomEffects(
    double OddsRatio,
    (double Low, double High) OddsRatioInterval,
    double TauSquared,
    double ISquared,
    double Q,
    PValue P,
    PValue PAdjusted)
{
    /// <summary>Rounded down, as it is never quite 100.</summary>
    internal int ISquaredPercent => (int)(100 * ISquared);
}
