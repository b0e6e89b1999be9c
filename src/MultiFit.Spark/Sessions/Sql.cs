using System.Globalization;
using System.Text;

namespace MultiFit.Spark.Sessions;

/// <summary>The pieces that statements are made of. All text of the user's enters SQL through here.</summary>
internal static class Sql
{
    public const string NoText = "CAST(NULL AS STRING)";

    /// <summary>
    /// Text in an expression. Spark replaces ${…} even in quotes, versions differ on doubled quotes, and a setting turns escapes
    /// off, so all but plain text goes as the bytes of its UTF-8.
    /// </summary>
    public static string Text(string text) => IsPlain(text) ? $"'{text}'" : $"CAST({Bytes(text)} AS STRING)";

    public static string Bytes(string text) => $"X'{Hex(text)}'";

    /// <summary>Text where the grammar takes only a literal: in options and a command's path, where escapes hold.</summary>
    public static string Quoted(string text) => $"'{string.Concat(text.Select(c => IsPlain(c) ? $"{c}" : $"\\u{(int)c:X4}"))}'";

    /// <summary>Whether text means itself between quotes, in any version and session.</summary>
    public static bool IsPlain(string text) => text.All(IsPlain);

    /// <summary>A data source's options, without those that are null.</summary>
    public static string Options(params IEnumerable<(string Key, string? Value)> options)
    {
        IEnumerable<(string Key, string? Value)> given = options.Where(option => option.Value is not null);
        return $"OPTIONS ({string.Join(", ", given.Select(option => $"{option.Key} {Quoted(option.Value!)}"))})";
    }

    /// <summary>Names have no escapes, so one that Spark would rewrite cannot be written.</summary>
    public static bool CanName(string name) => name.Length > 0 && !name.Contains("${", StringComparison.Ordinal);

    public static string Name(string name) => CanName(name)
        ? $"`{name.Replace("`", "``", StringComparison.Ordinal)}`"
        : throw new InputException(
            $"Spark SQL cannot be given the name '{name}': it would read ${{…}} as a variable. Rename it, or scan in process.");

    /// <summary>Text that reads back as the same double. For 2^-25 and 2^-958, .NET's shortest is the double below.</summary>
    public static string Digits(double value)
    {
        string shortest = value.ToString("R", CultureInfo.InvariantCulture);
        bool readsBack = double.Parse(shortest, CultureInfo.InvariantCulture).Equals(value);
        return readsBack ? shortest : value.ToString("G17", CultureInfo.InvariantCulture);
    }

    public static string Digits(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A DOUBLE. Spark would take 0.1 for a DECIMAL.</summary>
    public static string Real(double value) => $"CAST('{Digits(value)}' AS DOUBLE)";

    /// <summary>Text travels as the hex of its UTF-8, which holds no separator and has no collation.</summary>
    public static string Hex(string text) => Convert.ToHexString(Encoding.UTF8.GetBytes(text));

    public static string Unhex(string hex) => Encoding.UTF8.GetString(Convert.FromHexString(hex));

    /// <summary>A constant array. As one string it costs the parser one token, however long it is.</summary>
    public static string Array(string type, IEnumerable<string> items) =>
        $"CAST(split('{string.Join(',', items)}', ',') AS ARRAY<{type}>)";

    /// <summary>A query for constant rows, at least one. Each line holds its fields between commas.</summary>
    public static string Rows(IEnumerable<(string Name, string Type)> columns, IEnumerable<string> lines) =>
        Rows(columns.Select((column, i) => $"CAST({Field(i)} AS {column.Type}) AS {column.Name}"), lines);

    /// <summary>The same, with any expressions of each <see cref="Field"/>.</summary>
    public static string Rows(IEnumerable<string> columns, IEnumerable<string> lines)
    {
        string eachLine = $"SELECT explode(split('{string.Join(';', lines)}', ';')) AS line";
        return $"""
            SELECT {string.Join(", ", columns)}
                FROM (SELECT split(line, ',') AS f FROM ({eachLine}) AS lines) AS fields
            """;
    }

    public static string Field(int index) => $"element_at(f, {index + 1})";

    /// <summary>A chain of hundreds of ORs overflows the stack of Spark's analyzer, and a balanced tree does not.</summary>
    public static string AnyOf(ReadOnlySpan<string> conditions) => conditions.Length == 1
        ? conditions[0]
        : $"({AnyOf(conditions[..(conditions.Length / 2)])} OR {AnyOf(conditions[(conditions.Length / 2)..])})";

    public static string Each(int count, Func<int, string> item, string separator = ", ") =>
        string.Join(separator, Enumerable.Range(0, count).Select(item));

    private static bool IsPlain(char c) => char.IsAsciiLetterOrDigit(c) || c is '/' or ' ' or '.' or '_' or '-';
}
