using MultiFit.IO;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Filtering;

namespace MultiFit.Spark.Values;

/// <summary>
/// The view of the rows that meet --where, the same for every source: a cohort's key k, each <see cref="ValueColumn"/>, and,
/// where there is untyped text, a row's fault and whether it is labelled as a total.
/// </summary>
internal sealed class ValuesStatement
{
    private const string NoText = "CAST(NULL AS STRING)";

    private readonly IReadOnlyList<ScanPart> parts;

    public ValuesStatement(TableRequest request, IReadOnlyList<ScanPart> parts)
    {
        this.parts = parts;
        Columns = [.. Enumerable.Range(0, parts[0].Selection.All.Count).Select(index => ValueColumn.Of(index, parts))];
        WithExtra = [.. Columns.Where(column => parts.Any(part => column.ExtraSql(Cell(part, part.Selection.All[column.Index].Index)) is not null))];
        Keys = request.IsCohort ? new SampleKeys(request, parts) : null;
        HasFaults = parts.Any(part => part.Source.Text is not null || part.Used.Any(column => part.Source.Schema[column].Type == SourceType.Untyped));
        TextFiles = request.Text.FooterLines is null ? parts.Where(part => part.Source.Text is not null).Sum(part => part.Source.Files.Count) : 0;
    }

    public IReadOnlyList<ValueColumn> Columns { get; }

    public IReadOnlyList<ValueColumn> WithExtra { get; }

    public SampleKeys? Keys { get; }

    public TextFaults Faults { get; } = new();

    public bool HasFaults { get; }

    /// <summary>The files that may end in a row of totals.</summary>
    public int TextFiles { get; }

    public string IsComplete => string.Join(" AND ", Columns.Select(column => column.IsComplete));

    public string Create(Workspace workspace, CancellationToken cancellation) =>
        workspace.CreateView("values", "AS\n" + Sql.Each(parts.Count, part => Select(part, workspace.Prefix), "\nUNION ALL\n"), cancellation);

    private static ColumnReader Cell(ScanPart part, int column) => part.Reader(column, $"t{column}");

    // NUL is left out, as Spark's reader has taken it off.
    private static string Trimmed(string text) => $"trim(BOTH {Sql.Text(RecordSplitter.Padding.Replace("\0", "", StringComparison.Ordinal))} FROM {text})";

    private static string Cleaned(SourcePart source, int column)
    {
        string cell = source.Cells[column], marks = string.Join(", ", source.SyntaxOf(column).MissingMarks.Prepend("").Select(Sql.Text));
        return source.Text is null || source.Schema[column].IsPartition
            ? cell
            : $"CASE WHEN {Trimmed(cell)} NOT IN ({marks}) THEN {Trimmed(cell)} END";
    }

    private static string FirstOf(IReadOnlyList<string> faults) => $"coalesce({string.Join(",\n    ", faults.Append(NoText))})";

    private static string IsTotals(SourcePart source) =>
        source.Text is null ? "false" : $"regexp_like({source.Record[0]}, '^ *(?i:{string.Join('|', TextDialect.TotalsLabels)}):* *$')";

    private IEnumerable<string> FaultsOf(ScanPart part, IEnumerable<(NamedColumn Column, Domain Domain)> readings) =>
        readings.SelectMany(use => Faults.Check(part.Source, Cell(part, use.Column.Index), use.Domain, inWhere: true));

    // Bad text does no harm in a row that an earlier part of --where leaves out.
    private IEnumerable<string> FaultsInRows(ScanPart part, WhereSql sql)
    {
        var earlier = new List<string>();
        var read = new HashSet<(NamedColumn, Domain)>();
        foreach (Condition condition in part.RowConditions)
        {
            foreach (string fault in FaultsOf(part, ScanPart.Readings([condition]).Where(read.Add)))
                yield return earlier.Count == 0 ? fault : $"CASE WHEN {string.Join(" AND ", earlier)} THEN {fault} END";
            earlier.Add(sql.Of(condition));
        }
    }

    private string Select(int number, string scan)
    {
        ScanPart part = parts[number];
        SourcePart source = part.Source;
        List<string> cells = [.. part.Used.Select(column => $"{Cleaned(source, column)} AS t{column}")], outputs = [];

        // A row that --where cannot judge is kept, so that the census reports it.
        var whereSql = new WhereSql(column => Cell(part, column.Index));
        List<string> faults = [.. FaultsInRows(part, whereSql)];
        if (source.Text is { MultiLine: true })
        {
            cells.Add($"{Trimmed(source.Record[^1])} AS last_field");
            faults.Add(Faults.CheckQuote(source, "last_field"));
        }

        string where = string.Join(" AND ", part.RowConditions.Select(whereSql.Of));
        where = where.Length == 0 ? "" : faults.Count == 0 ? $"\nWHERE {where}" : $"\nWHERE ({where}) OR {FirstOf(faults)} IS NOT NULL";
        faults.AddRange(FaultsOf(part, ScanPart.Readings(part.FolderConditions)));

        if (part.Selection.By.Count > 0)
        {
            ColumnReader[] keyCells = [.. part.Selection.By.Select(key => Cell(part, key.Index))];
            outputs.Add($"{SampleKeys.OfColumns(keyCells)} AS k");
            faults.AddRange(keyCells.SelectMany(cell => Faults.Check(source, cell, Domain.Text, inWhere: false)));
        }
        else if (Keys is not null)
        {
            cells.Add($"{Keys.OfFile(number)} AS k");
            outputs.Add("k");
        }

        foreach (ValueColumn column in Columns)
        {
            ColumnReader cell = Cell(part, part.Selection.All[column.Index].Index);
            outputs.Add($"{column.ValueSql(cell)} AS {column.V}");
            if (WithExtra.Contains(column))
                outputs.Add($"{column.ExtraSql(cell) ?? NoText} AS {column.E}");
            faults.AddRange(Faults.Check(source, cell, column.Domain, inWhere: false));
        }

        if (HasFaults)
            outputs.Add($"{FirstOf(faults)} AS fault");
        if (TextFiles > 0)
        {
            cells.Add($"{IsTotals(source)} AS totals");
            outputs.Add("totals");
        }

        // Spark finds a cache by its plan, across sessions. Without this, one left by a killed scan would hide newer data from
        // the next.
        outputs.Add($"'{scan}' AS scan");

        // Besides dropping empty rows this makes Spark parse every field, without which it lets short and long rows through.
        string[] notEmpty = source.Text is null ? [] : [$"{Trimmed($"concat_ws('', {string.Join(", ", source.Record)})")} <> ''"];
        return $"""
            SELECT {string.Join(",\n  ", outputs)}
            FROM (SELECT {string.Join(",\n    ", cells)}
              FROM {part.From(notEmpty)}) AS cells{where}
            """;
    }
}
