using MultiFit.Model;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Values;
using MultiFit.Tables.Filtering;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Rows;

/// <summary>Makes the view that later statements read: the complete rows, with labels made numbers by broadcast joins.</summary>
internal static class RowsStatement
{
    public static (string View, ColumnInfo[] Columns) Create(
        Workspace workspace, string view, ValuesStatement values, Census census, CancellationToken cancellation)
    {
        var joins = new List<(string Name, string Label, IReadOnlyDictionary<string, int> Numbers)>();
        string NumberOf(string name, string label, IReadOnlyDictionary<string, int> numbers)
        {
            joins.Add((name, label, numbers));

            // Spark must know that it is never null, or later joins on what follows from it get a costly filter.
            return $"coalesce({name}_number, 0)";
        }

        List<string> outputs = [$"{(values.Keys is null ? "0" : NumberOf("samples", "k", census.Numbers))} AS s"];
        ColumnInfo[] infos = [.. values.Columns.Select(column => column.Info)];
        foreach (ValueColumn column in values.Columns)
        {
            bool marked = census.WithExtra.Contains(column);
            var labels = new LabelsStatement(workspace, view, column, cancellation);
            PlacedColumn? placed = column.Categories is not null ? labels.Categories()
                : column.Domain == Domain.Number && marked ? labels.Ranks()
                : null;
            ColumnInfo info = infos[column.Index] = placed?.Info ?? (marked ? Marked(column) : column.Info);
            string? place = placed is null ? null : NumberOf($"places{column.Index}", column.Label, placed.Places);
            outputs.Add(
                place is not null ? $"CAST({place} AS DOUBLE) AS {column.V}"
                : info.Kind == ColumnKind.Date ? $"{column.V} / {Moment.MicrosecondsPerDay} AS {column.V}"
                : column.V);
        }

        string hint = joins.Count == 0 ? "" : $"/*+ BROADCAST({string.Join(", ", joins.Select(join => join.Name))}) */ ";
        string body = $"""
            AS
            SELECT {hint}{string.Join(", ", outputs)}
            FROM {view}{string.Concat(joins.Select(join => Join(join.Name, join.Label, join.Numbers)))}
            WHERE {values.IsComplete}
            """;
        return (workspace.CreateView("rows", body, cancellation), infos);
    }

    // Some row has a time of day, or a number that is finer than its double.
    private static ColumnInfo Marked(ValueColumn column) => column.Domain == Domain.Time
        ? column.Info with { Kind = ColumnKind.Timestamp }
        : column.Info with { Precision = Precision.Finer };

    // A list cannot be empty, so one without labels gets a line that no row matches.
    private static string Join(string name, string label, IReadOnlyDictionary<string, int> numbers)
    {
        IEnumerable<string> lines = numbers.OrderBy(each => each.Key, StringComparer.Ordinal)
            .Select(each => $"{each.Key},{each.Value}").DefaultIfEmpty("none,0");
        string rows = Sql.Rows([($"{name}_label", "STRING"), ($"{name}_number", "INT")], lines);
        return $"\nJOIN (\n  {rows}\n) AS {name} ON {label} = {name}_label";
    }
}
