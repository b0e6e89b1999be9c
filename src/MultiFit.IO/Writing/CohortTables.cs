namespace MultiFit.IO.Writing;

/// <summary>
/// The tables that only a cohort has. docs/output.md describes their columns; none may ever be renamed or removed.
/// </summary>
internal static class CohortTables
{
    public static RowSet Samples(ScanOutcome outcome) => outcome.RowsOfRun<SampleResult>()
        .Text("group", sample => sample.Label)
        .Whole("rows", sample => sample.Result.Rows)
        .Whole("rows_dropped", sample => sample.Result.RowsDropped)
        .Whole("tested", sample => sample.Result.Tested)
        .Text("verdict", sample => EnumText.Of(sample.Result.Verdict))
        .P("p", sample => sample.Result.P)
        .P("p_holm", sample => sample.Holm)
        .P("p_benjamini_hochberg", sample => sample.BenjaminiHochberg)
        .Flag("cut_short", sample => sample.Result.CutShort)
        .Text("compared_as", sample => outcome.All.Comparison?.GroupOf(sample))
        .Text("compared_within", sample => outcome.All.Comparison?.BlockOf(sample))
        .Of(outcome.All.Samples);

    public static RowSet Pooled(ScanOutcome outcome) => OfRegion<PooledTable>(outcome, table => table.Region)
        .Whole("samples", table => table.Samples)
        .Real("odds_ratio", table => table.OddsRatio)
        .Real("odds_ratio_low", table => table.OddsRatioInterval.Low)
        .Real("odds_ratio_high", table => table.OddsRatioInterval.High)
        .P("p", table => table.P)
        .P("p_adjusted", table => table.PAdjusted)
        .P("p_exact", table => table.ListedExactP)
        .Flag("shared", table => table.Shared)
        .Flag("samples_differ", table => table.SamplesDiffer)
        .Real("i_squared", table => table.RandomEffects?.ISquared)
        .Real("q", table => table.RandomEffects?.Q)
        .P("p_q", table => table.RandomEffects?.P)
        .P("p_q_adjusted", table => table.RandomEffects?.PAdjusted)
        .Real("tau_squared", table => table.RandomEffects?.TauSquared)
        .Real("random_odds_ratio", table => table.RandomEffects?.OddsRatio)
        .Real("random_odds_ratio_low", table => table.RandomEffects?.OddsRatioInterval.Low)
        .Real("random_odds_ratio_high", table => table.RandomEffects?.OddsRatioInterval.High)
        .Of(outcome.All.Pooled);

    public static RowSet Recurrence(ScanOutcome outcome) => OfRegion<Recurrence>(outcome, recurrence => recurrence.Region)
        .Whole("tested", recurrence => recurrence.Tested)
        .Whole("significant", recurrence => recurrence.Significant)
        .Whole("rising", recurrence => recurrence.Rising)
        .Whole("falling", recurrence => recurrence.Falling)
        .Text("family", recurrence => EnumText.Of(recurrence.Region.Family))
        .Of(outcome.All.Recurrences);

    /// <summary>A row for each table and group, so that the columns are the same whatever the groups.</summary>
    public static RowSet Comparison(ScanOutcome outcome)
    {
        GroupComparison comparison = outcome.All.Comparison!;
        return OfRegion<(ComparedTable Table, int Group)>(outcome, row => row.Table.Region)
            .Real("f", row => row.Table.F)
            .P("p_adjusted", row => row.Table.PAdjusted)
            .Flag("differs", row => row.Table.Differs)
            .Text("compared_as", row => comparison.Groups[row.Group].Name)
            .Whole("samples", row => comparison.Groups[row.Group].Samples.Count)
            .Real("odds_ratio", row => row.Table.OddsRatios[row.Group])
            .Of(comparison.Tables.SelectMany(table => comparison.Groups.Select((_, group) => (table, group))));
    }

    private static RowShape<T> OfRegion<T>(ScanOutcome outcome, Func<T, CohortRegion> region) => outcome.RowsOfRun<T>()
        .Whole("resolution", row => region(row).Resolution)
        .Text("cuboid", row => region(row).Cuboid)
        .Text("x", row => region(row).X.Name)
        .Text("y", row => region(row).Y.Name);
}
