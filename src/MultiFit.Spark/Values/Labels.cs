using System.Globalization;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Filtering;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Values;

/// <summary>
/// Carries a value that names a sample or a category to the driver and back, as a letter for its type and the hex of Spark's text
/// for it. The driver words it as the in-process readers do, so several labels may turn out to be one key.
/// </summary>
internal static class Labels
{
    /// <summary>The SQL for a cell's label, which is null for a missing value.</summary>
    public static string Of(ColumnReader column) => column.Source.Type switch
    {
        SourceType.Untyped or SourceType.Text => $"'t' || hex({(column.IsCollated ? column.Bytes : column.Cell)})",
        SourceType.Boolean => Tagged('b', column.In(Domain.Boolean)),
        SourceType.Float => $"CASE WHEN NOT isnan({column.Cell}) THEN {Tagged('f', column.In(Domain.Number))} END",
        SourceType.Double => $"CASE WHEN NOT isnan({column.Cell}) THEN {OfDouble(column.Cell)} END",
        SourceType.Date => Tagged('d', $"unix_date({column.Cell})"),
        SourceType.Timestamp => Tagged('m', column.In(Domain.Time)),
        _ => OfExact(column),
    };

    public static string OfExact(ColumnReader column) => Tagged('e', column.Exact);

    public static string OfDouble(string value) => Tagged('r', value);

    public static string TextOf(string label)
    {
        string text = Sql.Unhex(label[1..]);
        return label[0] switch
        {
            'b' => ValueKeys.OfBoolean(text == "1"),
            'e' => ValueKeys.OfExact(text),
            'f' => ValueKeys.OfFloat((float)Real(text))!,
            'r' => ValueKeys.OfDouble(Real(text))!,
            'd' => ValueKeys.OfDate(long.Parse(text, CultureInfo.InvariantCulture)),
            'm' => ValueKeys.OfTimestamp(long.Parse(text, CultureInfo.InvariantCulture)),
            _ => ValueKeys.OfText(text),
        };
    }

    private static string Tagged(char type, string value) => $"'{type}' || hex(CAST({value} AS STRING))";

    private static double Real(string text) => NumberText.TryParse(text, '.', out double value)
        ? value
        : throw new EngineException($"Spark sent '{text}' for a number.");
}
