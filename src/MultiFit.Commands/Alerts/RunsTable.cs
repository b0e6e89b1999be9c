using System.Text.Json;
using MultiFit.Commands.Lakes;
using MultiFit.Commands.Outputs;
using MultiFit.IO.Writing;
using MultiFit.Spark;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;

namespace MultiFit.Commands.Alerts;

/// <summary>
/// The catalog table of --out-table, which gains a row for each run. Its columns are fixed, as Iceberg takes no insert that omits
/// one.
/// </summary>
internal sealed class RunsTable(string table, ISqlSession session, CancellationToken cancellation, SparkTuning? tuning = null)
{
    private const string Flag = "--out-table";

    private static readonly ResultField[] OfSummary =
    [
        .. FieldsOf(FieldType.Text, "run_id", "scan", "started", "version", "engine", "inputs", "filter", "x", "y"),
        .. FieldsOf(FieldType.Whole, "rows", "rows_dropped", "samples", "tested", "dependent_pairs"),
        new("verdict", FieldType.Text),
        new("rejected", FieldType.Flag),
        .. FieldsOf(FieldType.Real, "p", "log10_p"),
        new("strongest_finding", FieldType.Text),
    ];

    private static readonly ResultField[] Columns =
    [
        .. OfSummary,
        new("alerts", FieldType.Whole),
        new("failed", FieldType.Flag),
        .. FieldsOf(FieldType.Text, "baseline_run_id", "alerts_text", "alerts_json"),
    ];

    private readonly string name = CatalogName.Of(table, Flag);
    private readonly SparkTuning tuning = tuning ?? new SparkTuning();

    /// <summary>Refuses a table that is there for another purpose, as the one being scanned is.</summary>
    public void Check()
    {
        using var workspace = new Workspace(session, tuning);
        try
        {
            string view = workspace.CreateView("runs", $"AS SELECT * FROM {name}", cancellation);
            IEnumerable<string> present = DescribeStatement.Names(workspace, view, cancellation);
            IEnumerable<string> wanted = Columns.Select(column => column.Name);
            if (wanted.Except(present, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } absent)
                throw new InputException($"{Flag}: {table} is not a table of multifit's runs, as it has no column '{absent}'.");
        }
        catch (EngineException error) when (error.IsMissingTable())
        {
            // It is made with its first row.
        }
    }

    public void Append(RowSet summary, Review review)
    {
        Dictionary<string, object?> cells = summary.Fields.Select(field => field.Name).Zip(summary.Rows.First()).ToDictionary();
        object?[] row =
        [
            .. OfSummary.Select(field => cells.GetValueOrDefault(field.Name)),
            (long)review.Alerts.Count,
            review.Fails,
            review.Baseline?.RunId,
            string.Join('\n', AlertText.Lines(review.Alerts)),
            ResultFiles.AsText(stream => WriteAlerts(review, stream)),
        ];

        using var workspace = new Workspace(session, tuning);
        try
        {
            Create(workspace, "parquet");
        }
        catch (EngineException error) when (error.IsRefusal() && error.Says("delta"))
        {
            // Unity Catalog's managed tables are all Delta.
            Create(workspace, "delta");
        }

        string names = string.Join(", ", Columns.Select(column => Sql.Name(column.Name)));
        workspace.Run($"INSERT INTO {name} ({names})\n{RowsAsSql.Query(Columns, [RowsAsSql.Line(row)])}", cancellation);
    }

    private static IEnumerable<ResultField> FieldsOf(FieldType type, params string[] names) =>
        names.Select(name => new ResultField(name, type));

    private static void WriteAlerts(Review review, Stream stream)
    {
        using Utf8JsonWriter json = JsonWriting.Open(stream);
        json.WriteStartObject();
        review.WriteFields(json);
        json.WriteEndObject();
    }

    private void Create(Workspace workspace, string format)
    {
        string columns = string.Join(", ", Columns.Select(column => $"{Sql.Name(column.Name)} {RowsAsSql.TypeOf(column.Type)}"));
        workspace.Run($"CREATE TABLE IF NOT EXISTS {name} ({columns}) USING {format}", cancellation);
    }
}
