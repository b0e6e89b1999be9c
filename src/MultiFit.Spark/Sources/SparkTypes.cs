using System.Globalization;
using System.Text.RegularExpressions;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Columns;

namespace MultiFit.Spark.Sources;

/// <summary>Reads and writes Spark's names of types.</summary>
internal static partial class SparkTypes
{
    public const string Instant = "timestamp", WallClock = "timestamp_ntz";

    public static SourceType Of(string name) => name.Split('(', ' ')[0] switch
    {
        "tinyint" or "smallint" or "int" or "bigint" or "void" => SourceType.Integer,
        "decimal" => SourceType.Decimal,
        "float" => SourceType.Float,
        "double" => SourceType.Double,
        "boolean" => SourceType.Boolean,
        "date" => SourceType.Date,
        Instant or WallClock => SourceType.Timestamp,
        "string" or "varchar" or "char" => SourceType.Text,
        _ => SourceType.Unsupported,
    };

    /// <summary>The name that messages and results give a type.</summary>
    public static string InWords(string name) => name.Split('<', ' ')[0] switch
    {
        "array" or "map" => SourceColumn.ListsOrMaps,
        "binary" => SourceColumn.BinaryData,
        "interval" => SourceColumn.Intervals,
        _ => name,
    };

    /// <summary>The type as a statement must write it.</summary>
    public static string Spell(SourceColumn column, SparkTraits traits) =>
        column.Type is SourceType.Text or SourceType.Untyped ? "STRING"
        : column.TypeName == Instant ? traits.InstantType
        : column.TypeName!.ToUpperInvariant();

    /// <summary>Whether text may equal or sort with other text in any way but by its bytes, as it can from Spark 4.</summary>
    public static bool IsCollated(SourceColumn column) =>
        column.Type == SourceType.Text && column.TypeName!.Contains(" collate ", StringComparison.OrdinalIgnoreCase);

    public static (int Precision, int Scale) DecimalSize(SourceColumn column) =>
        column.TypeName!.Split('(', ',', ')') is [_, var precision, var scale, ..]
            ? (int.Parse(precision, CultureInfo.InvariantCulture), int.Parse(scale, CultureInfo.InvariantCulture))
            : (10, 0);

    public static bool IsStruct(string name) => name.StartsWith("struct<", StringComparison.Ordinal);

    /// <summary>
    /// The fields of struct&lt;u:bigint,w:string&gt;. Null where the text cannot tell, for Spark quotes no name, and ends a long
    /// struct with "... 6 more fields".
    /// </summary>
    public static List<(string Name, string Type)>? FieldsOf(string structType)
    {
        var fields = new List<(string, string)>();
        int depth = 0, start = "struct<".Length;
        for (int at = start; at < structType.Length; at++)
        {
            depth += structType[at] switch { '<' or '(' => 1, '>' or ')' => -1, _ => 0 };
            if (at < structType.Length - 1 && (depth != 0 || structType[at] != ','))
                continue;
            Match field = PlainField().Match(structType[start..at]);
            if (!field.Success)
                return null;
            fields.Add((field.Groups["name"].Value, field.Groups["type"].Value));
            start = at + 1;
        }

        return depth == -1 ? fields : null;
    }

    [GeneratedRegex(@"^(?<name>[\w .-]+):(?<type>\w+([<( ].*)?)$")]
    private static partial Regex PlainField();
}
