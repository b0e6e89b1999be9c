using MultiFit.Runtime;
using MultiFit.Statistics;

namespace MultiFit.Cohorts;

/// <summary>Pools each table up to the exhaustive resolution over the samples that tested it.</summary>
internal static class Pooling
{
    private const int StepsPerSample = 100;

    // Reaching a sample's counts in memory costs more than reading them, so each visit serves several regions.
    private const int RegionsPerVisit = 16;

    // An exact p costs some ten times what scanning its tables did. These keep a result's to a few seconds.
    private const int MostExactBlocks = 300_000, FewestExactTables = 5, MostExactTables = 2_000;

    /// <summary>The strongest first.</summary>
    public static IReadOnlyList<PooledTable> Of(CohortResult cohort)
    {
        ScanOptions options = cohort.First.Options;
        IReadOnlyList<CohortRegion> regions = cohort.ExhaustiveRegions;
        int samples = cohort.Samples.Count;
        CohortRegion[][] batches = [.. regions.Chunk(RegionsPerVisit)];
        var pooled = new PooledTable[batches.Length][];
        new Workers(options.Threads, default)
            .For((long)regions.Count * samples * StepsPerSample)
            .Each(batches.Length, () => new Scratch(samples), (i, scratch) => pooled[i] = PoolEach(cohort, batches[i], scratch));

        PooledTable[] tables = [.. pooled.SelectMany(batch => batch)];
        double[] adjusted = [.. tables.Select(table => table.P.Log)];
        Adjustments.HolmInPlace(adjusted, adjusted.Length);
        double[] adjustedQ = [.. tables.Select(table => table.RandomEffects?.P.Log ?? 0)];
        Adjustments.HolmInPlace(adjustedQ, tables.Count(table => table.RandomEffects is not null));
        for (int i = 0; i < tables.Length; i++)
            tables[i] = Judge(tables[i], new PValue(adjusted[i]), new PValue(adjustedQ[i]), options);
        int exact = Math.Clamp(MostExactBlocks / samples, FewestExactTables, MostExactTables);
        return [.. tables.OrderBy(table => table.P.Log).Select((table, rank) => table with { ListsExactP = rank < exact })];
    }

    private static PooledTable[] PoolEach(CohortResult cohort, CohortRegion[] regions, Scratch scratch)
    {
        Array.ForEach(scratch.Tables, tables => tables.Clear());
        foreach (SampleResult sample in cohort.Samples)
        {
            for (int i = 0; i < regions.Length; i++)
            {
                if (regions[i].ExhaustiveCountsIn(sample) is { } counts)
                    scratch.Tables[i].Add(counts);
            }
        }

        return [.. regions.Select((region, i) => Pool(region, scratch.Tables[i], scratch.Effects))];
    }

    private static PooledTable Pool(CohortRegion region, List<TableCounts> tables, LogOddsRatio[] effects)
    {
        var common = default(MantelHaenszel);
        (double least, double most) = (double.PositiveInfinity, 0);
        foreach (TableCounts counts in tables)
        {
            effects[common.Tables] = LogOddsRatio.Of(counts);
            common.Add(counts);
            (least, most) = (Math.Min(least, counts.OddsRatio), Math.Max(most, counts.OddsRatio));
        }

        (double ratio, double low, double high) = common.OddsRatio;
        return new PooledTable(region, common.Tables, ratio, (low, high), new PValue(common.LogP), PValue.One, Reported: false)
        {
            RandomEffects = common.Tables > 1 ? RandomEffectsOf(MetaAnalysis.Of(effects.AsSpan(0, common.Tables))) : null,
            SampleRange = (least, most),
        };
    }

    private static RandomEffects RandomEffectsOf(MetaAnalysis fit)
    {
        (double, double) interval = (Math.Exp(fit.Mean - fit.Margin), Math.Exp(fit.Mean + fit.Margin));
        return new(Math.Exp(fit.Mean), interval, fit.TauSquared, fit.ISquared, fit.Q, new PValue(fit.LogP), PValue.One);
    }

    // The interval alone would call one table in twenty shared by chance, so the adjusted test must agree.
    private static PooledTable Judge(PooledTable table, PValue adjusted, PValue adjustedQ, ScanOptions options)
    {
        bool significant = adjusted.IsBelow(options.Alpha);
        (double low, double high) = table.RandomEffects?.OddsRatioInterval ?? (1, 1);
        return table with
        {
            PAdjusted = adjusted,
            Reported = significant && options.Reports(table.OddsRatio),
            RandomEffects = table.RandomEffects is { } effects ? effects with { PAdjusted = adjustedQ } : null,
            Shared = significant && (table.OddsRatio > 1 ? low > 1 : high < 1),
            SamplesDiffer = adjustedQ.IsBelow(options.Alpha),
        };
    }

    private sealed class Scratch(int samples)
    {
        public List<TableCounts>[] Tables { get; } =
            [.. Enumerable.Range(0, RegionsPerVisit).Select(_ => new List<TableCounts>(samples))];

        public LogOddsRatio[] Effects { get; } = new LogOddsRatio[samples];
    }
}
