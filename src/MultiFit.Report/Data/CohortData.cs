namespace MultiFit.Report.Data;

/// <summary>What the script draws for a cohort.</summary>
internal sealed class CohortData(CohortResult cohort, ListedFindings findings) : IReportData
{
    private const int MostSamples = 2_000;
    private const int MostPairs = 48;
    private const int MostRegions = 300;
    private const int MostPooled = 300;
    private const int MostForestRows = 8_000;
    private const int MostSamplesAForest = 120;

    public double Alpha => cohort.First.Options.Alpha;

    public bool HoldsRows => findings.Points?.Count > 0;

    public void WriteTo(DataWriter writer)
    {
        FindingData.WriteAll(writer, findings, result => cohort.Samples[result.Scan.Number].Label);
        writer.Json.WriteStartObject("cohort");
        WriteSamples(writer, [.. FindingChoice.StrongestFirst(cohort).Take(writer.Allowance(MostSamples))]);

        writer.Json.WriteNumber("regionCount", cohort.Recurrences.Count);
        var regions = InTurns(cohort.Recurrences, recurrence => recurrence.Region).Take(writer.Allowance(MostRegions));
        writer.Objects("regions", regions.OrderByDescending(recurrence => recurrence.Significant), recurrence =>
        {
            WriteRegion(writer, recurrence.Region);
            writer.Json.WriteNumber("tested", recurrence.Tested);
            writer.Json.WriteNumber("rising", recurrence.Rising);
            writer.Json.WriteNumber("falling", recurrence.Falling);
        });

        List<PooledTable> pooled = [.. cohort.Pooled.Where(table => table.Reported)];
        int rowsOfAForest = Math.Min(cohort.Samples.Count, MostSamplesAForest);
        int forests = writer.Allowance(Math.Min(MostPooled, MostForestRows / rowsOfAForest));
        writer.Json.WriteNumber("pooledCount", pooled.Count);
        writer.Objects("pooled", InTurns(pooled, table => table.Region).Take(forests), table => WritePooled(writer, table));
        writer.Json.WriteEndObject();
    }

    // Every pair's first goes before any pair's second, so that one pair's many regions do not crowd out the others.
    private static IEnumerable<T> InTurns<T>(IEnumerable<T> strongestFirst, Func<T, CohortRegion> regionOf) => strongestFirst
        .GroupBy(item => regionOf(item).Pair)
        .SelectMany(pair => pair.Index())
        .OrderBy(each => each.Index)
        .Select(each => each.Item);

    private static void WriteRegion(DataWriter writer, CohortRegion region)
    {
        writer.Pair(region.Pair, region.X, region.Y);
        writer.Sentence("where", FindingData.Bare(region.ToString()));
    }

    private static void WritePooled(DataWriter writer, PooledTable pooled)
    {
        WriteRegion(writer, pooled.Region);
        writer.OddsRatio(pooled.OddsRatio, pooled.OddsRatioInterval);
        writer.P("adjustedP", pooled.PAdjusted);
        writer.Json.WriteNumber("sampleCount", pooled.Samples);
        var tables = pooled.Region.FindTables();
        if (tables.Count > MostSamplesAForest)
            tables = Spread.Evenly([.. tables.OrderBy(each => each.Table.Counts.OddsRatio)], MostSamplesAForest);
        writer.Objects("samples", tables, each =>
        {
            TableCounts counts = each.Table.Counts;
            writer.Name("key", each.Sample.Label);
            writer.Json.WriteNumber("rows", counts.Total);
            writer.OddsRatio(counts.OddsRatio, counts.OddsRatioInterval);
        });
    }

    private void WriteSamples(DataWriter writer, List<SampleResult> samples)
    {
        var grid = new PairGrid(cohort.First);
        List<PairSummary> pairs =
        [
            .. samples.SelectMany(sample => sample.Result.Pairs.Take(MostPairs))
                .GroupBy(grid.Number)
                .OrderBy(pair => (-pair.Count(each => each.Significant > 0), pair.Min(each => each.PAdjusted.Log)))
                .Take(MostPairs)
                .Select(pair => pair.First())
                .OrderBy(grid.Number),
        ];
        writer.Json.WriteNumber("pairCount", cohort.First.Pairs.Count);
        writer.Objects("pairs", pairs, pair => writer.Pair(grid.Number(pair), pair.X, pair.Y));
        writer.Json.WriteNumber("sampleCount", cohort.Samples.Count);
        writer.Objects("samples", samples, sample =>
        {
            writer.Name("key", sample.Label);
            writer.Json.WriteNumber("rows", sample.Result.Rows);
            writer.P("p", sample.Holm is null ? null : sample.Result.P);
            writer.P("holmP", sample.Holm);
            writer.P("fdrP", sample.BenjaminiHochberg);
            PValue?[] strongest = grid.Strongest(sample.Result);
            writer.Values("cells", pairs.Select(pair => strongest[grid.Number(pair)]), writer.PValue);
        });
    }
}
