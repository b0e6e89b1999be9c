using System.Globalization;
using System.Text.RegularExpressions;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.StandIn;

/// <summary>Reads a statement's text as Spark does, and respells for DuckDB the little that the two write differently.</summary>
internal static partial class SparkText
{
    public const string Literal = @"'(?>[^'\\]+|\\.)*'";
    public const string QuotedName = "`(?>[^`]+|``)*`";

    /// <summary>The last column of every source's view, which stands for input_file_name().</summary>
    public const string FileColumn = "_file";

    /// <summary>Spark does this before it parses, so quotes are no protection.</summary>
    public static string Substitute(string sql) => Variable().Replace(sql, "");

    public static string Unquote(string literal) => Escape().Replace(
        literal[1..^1],
        escape => escape.Length == 2 ? escape.Value[1..] : $"{(char)int.Parse(escape.ValueSpan[2..], NumberStyles.HexNumber)}");

    public static string Unname(string name) => name.StartsWith('`') ? name[1..^1].Replace("``", "`") : name;

    public static string DuckText(string? text) => text is null ? "CAST(NULL AS VARCHAR)" : $"'{text.Replace("'", "''")}'";

    public static string DuckName(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

    public static Dictionary<string, string> Options(string text) =>
        Option().Matches(text).ToDictionary(match => match.Groups[1].Value, match => Unquote(match.Groups[2].Value));

    public static string ToDuck(string sql) => Spelling().Replace(sql, match => match.Value switch
    {
        ['\'', ..] => DuckText(Unquote(match.Value)),
        ['`', ..] => DuckName(Unname(match.Value)),
        _ when match.Groups["text"] is { Success: true } hex => DuckText(Sql.Unhex(hex.Value)),
        _ when match.Groups["bytes"] is { Success: true } hex => $"unhex('{hex}')",
        _ when match.Groups["cell"] is { Success: true } cell => $"encode({cell})",
        _ when match.Groups["element"] is { Success: true } type => $"{type}[]",
        _ when match.Groups["rows"] is { Success: true } rows => $"range({rows}) AS ids(id)",
        "array(" => "list_value(",
        "hex(substring(value," => "hex(array_slice(value,",
        "transform(array(s), z -> z)" => "list_value(s)",
        "PARTITION BY spark_partition_id() < 0" => "",
        "decode(" => "spark_decode(",
        "input_file_name()" => FileColumn,
        "input_file_block_start()" => "0",
        "AS TIMESTAMP)" or "AS TIMESTAMP_LTZ)" => "AS TIMESTAMPTZ)",
        _ => throw new NotSupportedException($"Spark would take {match.Value} for a DECIMAL, where DuckDB forgives."),
    });

    /// <summary>Spark's name for a type of DuckDB's.</summary>
    public static string TypeName(string duckType) => duckType switch
    {
        "VARCHAR" => "string",
        "INTEGER" or "USMALLINT" => "int",
        "UTINYINT" => "smallint",
        "UINTEGER" => "bigint",
        "UBIGINT" => "decimal(20,0)",
        "TIMESTAMP" => "timestamp_ntz",
        "TIMESTAMP WITH TIME ZONE" => "timestamp",
        _ => duckType.ToLowerInvariant(),
    };

    [GeneratedRegex($@"(\w+) ({Literal})")]
    private static partial Regex Option();

    [GeneratedRegex(@"\$\{\S+?\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\\u[0-9A-F]{4}|\\.")]
    private static partial Regex Escape();

    [GeneratedRegex($@"{Literal}|{QuotedName}|ARRAY<(?<element>\w+)>|\barray\(|\bdecode\(|input_file_\w+\(\)|\b\d+\.\d+\b"
        + @"|CAST\(X'(?<text>\w*)' AS STRING\)|\bX'(?<bytes>\w*)'|CAST\((?<cell>\w+) AS BINARY\)|AS TIMESTAMP(_LTZ)?\)"
        + @"|hex\(substring\(value,|transform\(array\(s\), z -> z\)|PARTITION BY spark_partition_id\(\) < 0"
        + @"|\brange\(0, (?<rows>\d+), 1, \d+\)")]
    private static partial Regex Spelling();
}
