using MultiFit.IO.Writing;
using MultiFit.Spark.Sessions;

namespace MultiFit.Commands.Lakes;

/// <summary>Rows of a result as a query. They travel as lines of digits, with text in hex, so that no value can be SQL.</summary>
internal static class RowsAsSql
{
    private const string Null = "-";

    public static string Line(object?[] row) => string.Join(',', row.Select(Cell));

    public static string Query(IReadOnlyList<ResultField> fields, IEnumerable<string> lines) =>
        Sql.Rows(fields.Select(Column), lines);

    public static string TypeOf(FieldType type) => type switch
    {
        FieldType.Text => "STRING",
        FieldType.Whole => "BIGINT",
        FieldType.Real => "DOUBLE",
        _ => "BOOLEAN",
    };

    private static string Cell(object? value) => value switch
    {
        null => Null,
        string text => Sql.Hex(text),
        double real => Sql.Digits(real),
        bool flag => flag ? "true" : "false",
        _ => Sql.Digits((long)value),
    };

    private static string Column(ResultField field, int place)
    {
        string cell = $"nullif({Sql.Field(place)}, '{Null}')";
        string value = field.Type == FieldType.Text ? $"decode(unhex({cell}), 'UTF-8')" : $"CAST({cell} AS {TypeOf(field.Type)})";
        return $"{value} AS {Sql.Name(field.Name)}";
    }
}
