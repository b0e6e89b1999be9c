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
        var joins = new LabelJoins();
        List<string> outputs = [$"{(values.Keys is null ? "0" : joins.NumberOf("samples", "k", census.Numbers))} AS s"];
        var infos = new ColumnInfo[values.Columns.Count];
        foreach (ValueColumn column in values.Columns)
        {
            var labels = new LabelsStatement(workspace, view, column, cancellation);
            PlacedColumn? placed = column.Categories is not null ? labels.Categories()
                : column.Domain == Domain.Number && census.WithExtra.Contains(column) ? labels.Ranks()
                : null;
            ColumnInfo info = infos[column.Index] = placed?.Info ?? InfoOf(column, census);
            string value = placed is null
                ? InOwnUnits(column, info)
                : $"CAST({joins.NumberOf($"places{column.Index}", column.Label, placed.Places)} AS DOUBLE)";
            outputs.Add(value == column.V ? value : $"{value} AS {column.V}");
        }

        string body = $"AS\n{joins.Select(outputs, view)}\nWHERE {values.IsComplete}";
        return (workspace.CreateView("rows", body, cancellation), infos);
    }

    /// <summary>The census shows whether some row has a time of day, or a number that is finer than its double.</summary>
    public static ColumnInfo InfoOf(ValueColumn column, Census census) =>
        !census.WithExtra.Contains(column) ? column.Info
        : column.Domain == Domain.Time ? column.Info with { Kind = ColumnKind.Timestamp }
        : column.Info with { Precision = Precision.Finer };

    public static string InOwnUnits(ValueColumn column, ColumnInfo info) =>
        info.Kind == ColumnKind.Date ? $"{column.V} / {Moment.MicrosecondsPerDay}" : column.V;
}
