using System.Globalization;
using System.Text.RegularExpressions;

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

    public static string ToDuck(string sql) => Spelling().Replace(sql, match => match.Value switch
    {
        ['\'', ..] => DuckText(Unquote(match.Value)),
        ['`', ..] => DuckName(Unname(match.Value)),
        ['A', 'R', 'R', 'A', 'Y', '<', .. var type, '>'] => $"{type}[]",
        ['t', 'i', 'm', 'e', ..] => "epoch_us(",
        "array(" => "list_value(",
        "decode(" => "spark_decode(",
        "input_file_name()" => FileColumn,
        "input_file_block_start()" => "0",
        "AS TIMESTAMP)" => "AS TIMESTAMPTZ)",
        _ => throw new NotSupportedException($"Spark would take {match.Value} for a DECIMAL, where DuckDB forgives."),
    });

    [GeneratedRegex(@"\$\{\S+?\}")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\\u[0-9A-F]{4}|\\.")]
    private static partial Regex Escape();

    [GeneratedRegex($@"{Literal}|{QuotedName}|ARRAY<\w+>|\barray\(|\bdecode\(|input_file_\w+\(\)|AS TIMESTAMP\)|\b\d+\.\d+\b"
        + @"|timestampdiff\(MICROSECOND, TIMESTAMP_NTZ'1970-01-01 00:00:00', ")]
    private static partial Regex Spelling();
}
