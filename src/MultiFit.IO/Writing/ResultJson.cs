using System.Text.Json;

namespace MultiFit.IO.Writing;

/// <summary>result.json. docs/output.md describes its fields; none may ever be renamed or removed.</summary>
internal static class ResultJson
{
    public const int FormatVersion = 1;

    // A cohort can have millions. The Parquet files beside the result hold them all.
    private const int RegionsListed = 200;

    public static void Write(ScanOutcome outcome, Stream stream)
    {
        using Utf8JsonWriter json = JsonWriting.Open(stream);
        json.WriteStartObject();
        json.Whole("formatVersion", FormatVersion);
        json.Texts("x", outcome.First.X.Select(column => column.Name));
        json.Texts("y", outcome.First.Y.Select(column => column.Name));
        if (outcome.IsCohort)
            WriteCohort(json, outcome);
        else
            SampleJson.Write(json, outcome.First);
        if (outcome.Changes is { } changes)
            json.Objects("changes", changes, change => WriteChange(json, change));
        json.Texts("warnings", outcome.Warnings);
        if (outcome.Run is { } run)
            json.Object("run", () => WriteRun(json, run));
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    private static void WriteCohort(Utf8JsonWriter json, ScanOutcome outcome)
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
        json.Objects("groups", cohort.Samples, sample =>
        {
            json.WriteString("key", sample.Label);
            json.WriteBoolean("keyIsNull", sample.Key is null);
            json.P("Holm", sample.Holm);
            json.WriteBoolean("rejectedHolm", sample.RejectedByHolm);
            json.P("BenjaminiHochberg", sample.BenjaminiHochberg);
            json.WriteBoolean("rejectedBenjaminiHochberg", sample.RejectedByBenjaminiHochberg);
            SampleJson.Write(json, sample.Result);
            json.Texts("warnings", sample.Result.Warnings);
        });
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

    // A default that follows from a sample's size is null here unless it came out the same for all.
    private static ScanOptions SharedOptions(CohortResult cohort) => cohort.Samples.Select(sample => sample.Result.Options).Aggregate((a, b) => a with
    {
        ExhaustiveResolution = Same(a.ExhaustiveResolution, b.ExhaustiveResolution),
        MaxResolution = Same(a.MaxResolution, b.MaxResolution),
        Threshold = Same(a.Threshold, b.Threshold),
        MinTable = Same(a.MinTable, b.MinTable),
        MinRow = Same(a.MinRow, b.MinRow),
        MinColumn = Same(a.MinColumn, b.MinColumn),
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
        json.Objects("tables", pooled.Take(RegionsListed), table =>
        {
            WriteRegion(json, table.Region);
            json.Whole("samples", table.Samples);
            SampleJson.WriteOddsRatio(json, table.OddsRatio, table.OddsRatioInterval);
            json.P("", table.P);
            json.P("Adjusted", table.PAdjusted);
            json.WriteBoolean("reported", table.Reported);
        });
    }

    private static void WriteRegion(Utf8JsonWriter json, CohortRegion region)
    {
        json.Whole("resolution", region.Resolution);
        json.WriteString("cuboid", region.Cuboid);
        json.WriteString("region", region.ToString());
        json.WriteString("x", region.X.Name);
        json.WriteString("y", region.Y.Name);
    }

    private static void WriteChange(Utf8JsonWriter json, PairChange change)
    {
        json.WriteString("group", change.Group);
        json.WriteString("x", change.X);
        json.WriteString("y", change.Y);
        json.WriteString("change", EnumText.Of(change.Kind));
    }

    private static void WriteRun(Utf8JsonWriter json, RunRecord run)
    {
        json.WriteString("id", run.Id);
        json.WriteString("started", run.StartedText);
        json.WriteString("version", RunRecord.ProductVersion);
        json.WriteString("engine", run.Engine);
        json.WriteString("scan", run.Scan);
        json.Object("parameters", () =>
        {
            foreach (string name in run.Parameters?.Keys ?? [])
                json.WriteString(name, RunRecord.WithoutSecrets(run.Parameters![name]));
        });
        json.Texts("inputs", run.Inputs);
        json.Whole("files", run.Files);
        json.WriteString("table", run.Request.Table);
        json.WriteString("where", run.Request.Where);
        json.WriteString("by", run.Request.By);
        json.WriteBoolean("byFile", run.Request.ByFile);
        json.Texts("categorical", run.Request.Categorical);
        json.WriteBoolean("compensated", run.Request.Compensate || run.Request.SpilloverFile is not null);
        json.Texts("arguments", run.Arguments.Select(RunRecord.WithoutSecrets));
        json.Object("timings", () =>
        {
            json.Real("readSeconds", Math.Round(run.Reading.TotalSeconds, 3));
            json.Real("scanSeconds", Math.Round(run.Scanning.TotalSeconds, 3));
        });
    }
}
