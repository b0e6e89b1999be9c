using MultiFit.Engine;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Values;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Filtering;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Rows;

/// <summary>What loading a source for its pairs gives. It lasts until the source is disposed of.</summary>
/// <param name="View">All rows, with null for a missing value and for every value of a column that is left out.</param>
/// <param name="Columns">The view's columns, and then those that could not be read.</param>
/// <param name="Warnings">What the user should know about the reading.</param>
/// <param name="EngineName">Spark and its version.</param>
internal sealed record PairRows(
    RowsView View, IReadOnlyList<ColumnCensus> Columns, IReadOnlyList<string> Warnings, string EngineName)
{
    /// <summary>Whether a pass over the view costs much more than reading its doubles would.</summary>
    public bool IsWorthCaching { get; init; }
}

/// <summary>
/// Makes the view of a table for its pairs, and describes each column by the rules of <see cref="PairColumns"/>.
/// </summary>
internal sealed class PairRowsStatement(
    Workspace workspace, string view, Census census, List<string> warnings, CancellationToken cancellation)
{
    private const string NoValues = "CAST(NULL AS DOUBLE)";

    // The join needs a label for every row. A real one is a letter and upper-case hex.
    private const string MissingLabel = "missing";

    private readonly LabelJoins joins = new();
    private readonly SampleCensus all = census.Samples[0];

    public bool HasJoins => !joins.IsEmpty;

    public (RowsView View, ColumnCensus[] Columns) Create(IReadOnlyList<ValueColumn> values, IReadOnlyList<ScannedColumn> asked)
    {
        ValueColumn[] texts = [.. values.Where(column => column.Categories is not null)];
        Dictionary<int, Dictionary<string, long>> labels =
            LabelCountsStatement.Run(workspace, view, texts, all.Total, cancellation);
        (ColumnCensus Census, string Sql) Describe(ValueColumn column, ScannedColumn scanned) =>
            census.Strays.TryGetValue(column, out string? stray) ? (Unreadable(column, scanned, stray), NoValues)
            : column.Categories is null ? OfValues(column, scanned)
            : labels.TryGetValue(column.Index, out Dictionary<string, long>? own) ? OfLabels(column, scanned, own)
            : (PairColumns.OfTooManyLabels(scanned), NoValues);

        (ColumnCensus Census, string Sql)[] columns = [.. values.Zip(asked, Describe)];
        IEnumerable<string> outputs = columns.Zip(values, (column, value) => $"{column.Sql} AS {value.V}").Prepend("0 AS s");
        string name = workspace.CreateView("rows", $"AS\n{joins.Select(outputs, view)}", cancellation);
        var rows = new RowsView(workspace, name, new CountLayout(values.Count, 0), [new SampleCensus(null, all.Total, all.Total)])
        {
            Present = [.. columns.Select(column => column.Census.Present)],
        };
        return (rows, [.. columns.Select(column => column.Census)]);
    }

    private static ColumnCensus Unreadable(ValueColumn column, ScannedColumn scanned, string stray)
    {
        string advice = column.Domain == Domain.Number ? "If that has a decimal mark, give --decimal. " : "";
        string why = $"holds {Excerpt.Of(stray)}, which Spark cannot read as {ValueColumn.Noun(column.Domain)}";
        return PairColumns.LeftOut(scanned.Name, scanned.Role, $"{why}. {advice}{TextHead.ConvertAdvice}".TrimEnd('.'));
    }

    private (ColumnCensus, string) OfValues(ValueColumn column, ScannedColumn scanned)
    {
        PlacedColumn? ranked = null;
        try
        {
            if (column.Domain == Domain.Number && census.WithExtra.Contains(column))
                ranked = new LabelsStatement(workspace, view, column, cancellation).Ranks();
        }
        catch (InputException) when (scanned.Role == ColumnRole.Found)
        {
            // Most such columns are keys, which are no reason to refuse the table.
            string why = "has more values that a double cannot tell apart than Spark can rank";
            return (PairColumns.LeftOut(scanned.Name, scanned.Role, why), NoValues);
        }

        ColumnInfo info = ranked?.Info ?? RowsStatement.InfoOf(column, census);
        string sql = ranked is null ? RowsStatement.InOwnUnits(column, info) : PlaceOf(column, ranked.Places);
        return (PairColumns.OfValues(scanned, info, census.Present(column)), sql);
    }

    // Several of Spark's labels may be one text.
    private (ColumnCensus, string) OfLabels(ValueColumn column, ScannedColumn scanned, Dictionary<string, long> rowsOfLabel)
    {
        if (rowsOfLabel.Values.Sum() != census.Present(column))
            throw RowsView.Changed($"{census.Present(column)} values of a column became {rowsOfLabel.Values.Sum()}");
        Dictionary<string, string> texts = rowsOfLabel.Keys.ToDictionary(label => label, Labels.TextOf);
        var rowsOfText = rowsOfLabel.AggregateBy(each => texts[each.Key], 0L, (rows, each) => rows + each.Value).ToDictionary();
        ColumnCensus described = PairColumns.OfLabels(scanned.AsText(), rowsOfText, warnings);
        if (described.WhyLeftOut is not null)
            return (described, NoValues);
        var places = described.Info.Labels!.Index().ToDictionary(each => each.Item, each => each.Index);
        return (described, PlaceOf(column, texts.ToDictionary(each => each.Key, each => places[each.Value])));
    }

    private string PlaceOf(ValueColumn column, IReadOnlyDictionary<string, int> places)
    {
        string label = $"CASE WHEN {column.IsComplete} THEN {column.Label} ELSE '{MissingLabel}' END";
        string place = joins.NumberOf($"places{column.Index}", label, places.Append(new(MissingLabel, -1)));
        return $"CASE WHEN {place} >= 0 THEN CAST({place} AS DOUBLE) END";
    }
}
