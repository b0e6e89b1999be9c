using System.Text.Json;
using MultiFit.IO.Samples;
using MultiFit.Results;
using MultiFit.Runtime;

namespace MultiFit.IO.Writing;

/// <summary>The JSON fields of a cohort's result. docs/output.md describes them; none may ever be renamed or removed.</summary>
internal static class CohortJson
{
    // A cohort can have millions. The Parquet files beside the result hold them all.
    private const int RegionsListed = 200;

    public static void Write(Utf8JsonWriter json, ScanOutcome outcome)
    {
        CohortResult cohort = outcome.All;
        json.Whole("rows", outcome.Rows);
        json.Whole("rowsDropped", outcome.RowsDropped);
        json.Whole("tested", outcome.Tested);
        json.WriteString("verdict", EnumText.Of(cohort.Verdict));
        json.WriteBoolean("rejected", cohort.Rejected);
        json.P("", cohort.P);
        json.WriteBoolean("exact", outcome.First.Exact);
        json.WriteBoolean("cutShort", outcome.CutShort);
        if (cohort.Comparison is { } comparison)
            json.Object("comparison", () => WriteComparison(json, comparison));
        WriteSamples(json, cohort, outcome.SampleFacts);
        json.Object("pooled", () => WritePooled(json, cohort.Pooled, outcome.First.Options.Alpha));
        json.Whole("recurringRegions", cohort.Recurrences.Count);
        json.Objects("recurrence", cohort.Recurrences.Take(RegionsListed), recurrence =>
        {
            WriteRegion(json, recurrence.Region);
            json.Whole("tested", recurrence.Tested);
            json.Whole("significant", recurrence.Significant);
            json.Whole("rising", recurrence.Rising);
            json.Whole("falling", recurrence.Falling);
        });
        json.Object("options", () => SampleJson.WriteOptions(json, SharedOptions(cohort)));
    }

    // One thread writes them, while the others work out the exact p-values that come next and take as long.
    private static void WriteSamples(Utf8JsonWriter json, CohortResult cohort, SampleFacts? facts)
    {
        IReadOnlyList<PooledTable> pooled = cohort.Pooled;
        new Workers(cohort.First.Options.Threads, default).Each(1 + Math.Min(pooled.Count, RegionsListed), job =>
        {
            if (job == 0)
                json.Objects("groups", cohort.Samples, sample => WriteSample(json, sample, facts));
            else
                _ = pooled[job - 1].ListedExactP;
        });
    }

    private static void WriteSample(Utf8JsonWriter json, SampleResult sample, SampleFacts? facts)
    {
        json.WriteString("key", sample.Label);
        json.WriteBoolean("keyIsNull", sample.Key is null);
        if (sample.Key is not null && facts is not null)
        {
            json.Object("values", () =>
            {
                foreach ((string column, string? value) in facts.Of(sample.Key))
                    json.WriteString(column, value);
            });
        }

        json.P("Holm", sample.Holm);
        json.WriteBoolean("rejectedHolm", sample.RejectedByHolm);
        json.P("BenjaminiHochberg", sample.BenjaminiHochberg);
        json.WriteBoolean("rejectedBenjaminiHochberg", sample.RejectedByBenjaminiHochberg);
        SampleJson.Write(json, sample.Result);
        json.Texts("warnings", sample.Result.Warnings);
    }

    // A default that follows from a sample's size is null here unless it came out the same for all.
    private static ScanOptions SharedOptions(CohortResult cohort) =>
        cohort.Samples.Select(sample => sample.Result.Options).Aggregate((a, b) => a with
        {
            ExhaustiveResolution = Same(a.ExhaustiveResolution, b.ExhaustiveResolution),
            MaxResolution = Same(a.MaxResolution, b.MaxResolution),
            Threshold = Same(a.Threshold, b.Threshold),
            MinTable = Same(a.MinTable, b.MinTable),
            MinRow = Same(a.MinRow, b.MinRow),
            MinColumn = Same(a.MinColumn, b.MinColumn),
            MaxTables = Math.Min(a.MaxTables, b.MaxTables),
        });

    private static T? Same<T>(T? a, T? b)
        where T : struct => Nullable.Equals(a, b) ? a : null;

    private static void WritePooled(Utf8JsonWriter json, IReadOnlyList<PooledTable> pooled, double alpha)
    {
        PValue p = pooled.Count > 0 ? pooled[0].PAdjusted : PValue.One;
        json.WriteString("test", "cochran-mantel-haenszel");
        json.WriteBoolean("asymptotic", true);
        json.Whole("tested", pooled.Count);
        json.WriteBoolean("rejected", p.IsBelow(alpha));
        json.P("", p);
        json.Whole("sharedTables", pooled.Count(table => table.Shared));
        json.Whole("differingTables", pooled.Count(table => table.SamplesDiffer));
        json.Objects("tables", pooled.Take(RegionsListed), table => WritePooledTable(json, table));
    }

    private static void WritePooledTable(Utf8JsonWriter json, PooledTable table)
    {
        WriteRegion(json, table.Region);
        json.Whole("samples", table.Samples);
        SampleJson.WriteOddsRatio(json, table.OddsRatio, table.OddsRatioInterval);
        json.P("", table.P);
        json.P("Adjusted", table.PAdjusted);
        json.P("Exact", table.ListedExactP);
        json.WriteBoolean("reported", table.Reported);
        json.WriteBoolean("shared", table.Shared);
        json.WriteBoolean("samplesDiffer", table.SamplesDiffer);

        RandomEffects? random = table.RandomEffects;
        json.Real("iSquared", random?.ISquared);
        json.Real("q", random?.Q);
        json.P("Q", random?.P);
        json.P("QAdjusted", random?.PAdjusted);
        json.Real("tauSquared", random?.TauSquared);
        json.Real("randomOddsRatio", random?.OddsRatio);
        json.Real("randomOddsRatioLow", random?.OddsRatioInterval.Low);
        json.Real("randomOddsRatioHigh", random?.OddsRatioInterval.High);
    }

    private static void WriteComparison(Utf8JsonWriter json, GroupComparison comparison)
    {
        json.WriteString("column", comparison.Grouping.Column);
        json.WriteString("within", comparison.Grouping.Within);
        json.WriteBoolean("rejected", comparison.Rejected);
        json.P("", comparison.P);
        json.P("Smallest", comparison.SmallestP);
        json.WriteBoolean("tooFewSamples", comparison.TooFewSamples);
        json.Whole("relabellings", comparison.Relabellings);
        json.WriteBoolean("allRelabellings", comparison.AllRelabellings);
        json.Objects("groups", comparison.Groups, group =>
        {
            json.WriteString("name", group.Name);
            json.Texts("samples", group.Samples.Select(sample => sample.Label));
        });
        json.Whole("tested", comparison.Tables.Count);
        json.Whole("differingTables", comparison.Differing.Count());
        IEnumerable<ComparedTable> listed = PairTurns.Of(comparison.Differing, table => table.Region.Pair).Take(RegionsListed);
        json.Objects("tables", listed.OrderByDescending(table => table.F), table =>
        {
            WriteRegion(json, table.Region);
            json.Real("f", table.F);
            json.P("Adjusted", table.PAdjusted);
            json.Objects("groups", comparison.Groups.Zip(table.OddsRatios), each =>
            {
                json.WriteString("name", each.First.Name);
                json.Real("oddsRatio", each.Second);
            });
        });
    }

    private static void WriteRegion(Utf8JsonWriter json, CohortRegion region)
    {
        json.WriteString("family", EnumText.Of(region.Family));
        json.Whole("resolution", region.Resolution);
        json.WriteString("cuboid", region.Cuboid);
        json.WriteString("region", region.ToString());
        json.WriteString("x", region.X.Name);
        json.WriteString("y", region.Y.Name);
    }
}
