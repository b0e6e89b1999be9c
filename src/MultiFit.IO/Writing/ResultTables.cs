namespace MultiFit.IO.Writing;

/// <summary>A result as tables. docs/output.md describes their columns; none may ever be renamed, retyped or removed.</summary>
internal static class ResultTables
{
    private static readonly FolderTable[] InFolder =
    [
        new("tables.parquet", false, outcome => TestedTables(outcome, OfRun<SampleTable>(outcome), withGroup: true)),
        new("summary.parquet", false, Summary),
        new("samples.parquet", true, Samples),
        new("pooled.parquet", true, Pooled),
        new("recurrence.parquet", true, Recurrence),
    ];

    public static IEnumerable<string> NamesInFolder(bool isCohort) => InFolder.Where(table => isCohort || !table.CohortsOnly).Select(table => table.Name);

    /// <summary>The tables of an output folder, by name. Each has the same columns in every run, so many runs can be read as one.</summary>
    public static IEnumerable<(string Name, RowSet Rows)> OfFolder(ScanOutcome outcome) =>
        InFolder.Where(table => outcome.IsCohort || !table.CohortsOnly).Select(table => (table.Name, table.Rows(outcome)));

    /// <summary>Every tested table, with nothing that differs from run to run.</summary>
    public static RowSet TestedTables(ScanOutcome outcome) => TestedTables(outcome, new RowShape<SampleTable>(), outcome.IsCohort);

    private static RowShape<T> OfRun<T>(ScanOutcome outcome) => new RowShape<T>().Text("run_id", _ => outcome.Run?.Id).Text("scan", _ => outcome.Run?.Scan);

    private static RowSet TestedTables(ScanOutcome outcome, RowShape<SampleTable> shape, bool withGroup) =>
        (withGroup ? shape.Text("group", row => row.Group) : shape)
            .Whole("resolution", row => row.Table.Resolution)
            .Text("cuboid", row => row.Table.Cuboid)
            .Text("x", row => row.Table.X.Name)
            .Text("y", row => row.Table.Y.Name)
            .Whole("n00", row => row.Counts.N00)
            .Whole("n01", row => row.Counts.N01)
            .Whole("n10", row => row.Counts.N10)
            .Whole("n11", row => row.Counts.N11)
            .P("p", row => row.Table.P)
            .P("p_corrected", row => row.Table.PCorrected)
            .P("p_adjusted", row => row.Table.PAdjusted)
            .Real("odds_ratio", row => row.Counts.OddsRatio)
            .Of(outcome.All.Samples.SelectMany(sample => sample.Result.Tables.Select(table => new SampleTable(outcome.KeyOf(sample), table, table.Counts))));

    private static RowSet Summary(ScanOutcome outcome)
    {
        Finding? strongest = outcome.All.Samples.Where(sample => sample.RejectedByHolm)
            .SelectMany(sample => sample.Result.Findings.Take(1)).MinBy(finding => finding.Table.PAdjusted.Log);
        return OfRun<ScanOutcome>(outcome)
            .Text("started", scan => scan.Run?.StartedText)
            .Text("version", _ => RunRecord.ProductVersion)
            .Text("engine", scan => scan.Run?.Engine)
            .Text("inputs", scan => scan.Run?.Request.Table ?? string.Join(", ", scan.Run?.Inputs ?? []))
            .Text("filter", scan => scan.Run?.Request.Where)
            .Text("x", scan => string.Join(",", scan.First.X.Select(column => column.Name)))
            .Text("y", scan => string.Join(",", scan.First.Y.Select(column => column.Name)))
            .Whole("rows", scan => scan.Rows)
            .Whole("rows_dropped", scan => scan.RowsDropped)
            .Whole("samples", scan => scan.All.Samples.Count)
            .Whole("samples_rejected", scan => scan.All.Samples.Count(sample => sample.RejectedByHolm))
            .Whole("tested", scan => scan.Tested)
            .Text("verdict", scan => EnumText.Of(scan.All.Verdict))
            .Flag("rejected", scan => scan.All.Rejected)
            .P("p", scan => scan.All.P)
            .Real("alpha", scan => scan.First.Options.Alpha)
            .Flag("exact", scan => scan.First.Exact)
            .Flag("cut_short", scan => scan.CutShort)
            .Whole("dependent_pairs", scan => scan.DependentPairs.DistinctBy(each => (each.Pair.X.Name, each.Pair.Y.Name)).Count())
            .Whole("changes", scan => scan.Changes?.Count)
            .Text("strongest_finding", _ => strongest?.ToString())
            .Whole("warnings", scan => scan.Warnings.Count)
            .Real("seconds", scan => (scan.Run?.Reading + scan.Run?.Scanning)?.TotalSeconds)
            .Of([outcome]);
    }

    private static RowSet Samples(ScanOutcome outcome) => OfRun<SampleResult>(outcome)
        .Text("group", sample => sample.Label)
        .Whole("rows", sample => sample.Result.Rows)
        .Whole("rows_dropped", sample => sample.Result.RowsDropped)
        .Whole("tested", sample => sample.Result.Tested)
        .Text("verdict", sample => EnumText.Of(sample.Result.Verdict))
        .P("p", sample => sample.Result.P)
        .P("p_holm", sample => sample.Holm)
        .P("p_benjamini_hochberg", sample => sample.BenjaminiHochberg)
        .Flag("cut_short", sample => sample.Result.CutShort)
        .Of(outcome.All.Samples);

    private static RowSet Pooled(ScanOutcome outcome) => OfRegion<PooledTable>(outcome, table => table.Region)
        .Whole("samples", table => table.Samples)
        .Real("odds_ratio", table => table.OddsRatio)
        .Real("odds_ratio_low", table => table.OddsRatioInterval.Low)
        .Real("odds_ratio_high", table => table.OddsRatioInterval.High)
        .P("p", table => table.P)
        .P("p_adjusted", table => table.PAdjusted)
        .Of(outcome.All.Pooled);

    private static RowSet Recurrence(ScanOutcome outcome) => OfRegion<Recurrence>(outcome, recurrence => recurrence.Region)
        .Whole("tested", recurrence => recurrence.Tested)
        .Whole("significant", recurrence => recurrence.Significant)
        .Whole("rising", recurrence => recurrence.Rising)
        .Whole("falling", recurrence => recurrence.Falling)
        .Of(outcome.All.Recurrences);

    private static RowShape<T> OfRegion<T>(ScanOutcome outcome, Func<T, CohortRegion> region) => OfRun<T>(outcome)
        .Whole("resolution", row => region(row).Resolution)
        .Text("cuboid", row => region(row).Cuboid)
        .Text("x", row => region(row).X.Name)
        .Text("y", row => region(row).Y.Name);

    private sealed record FolderTable(string Name, bool CohortsOnly, Func<ScanOutcome, RowSet> Rows);

    private sealed record SampleTable(string? Group, TestedTable Table, TableCounts Counts);
}
