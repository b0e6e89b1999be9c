using System.Globalization;
using System.Text;

namespace MultiFit.Spark.Sessions;

/// <summary>The pieces that statements are made of. All text of the user's enters SQL through here.</summary>
internal static class Sql
{
    /// <summary>A string literal. Spark replaces ${…} even in quotes, and versions differ on doubled quotes, so little is left unescaped.</summary>
    public static string Text(string text)
    {
        var literal = new StringBuilder("'");
        foreach (char c in text)
        {
            if (char.IsAsciiLetterOrDigit(c) || c is '/' or ' ' or '.' or '_' or '-')
                literal.Append(c);
            else
                literal.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}");
        }

        return literal.Append('\'').ToString();
    }

    /// <summary>A data source's options, without those that are null.</summary>
    public static string Options(params IEnumerable<(string Key, string? Value)> options) =>
        $"OPTIONS ({string.Join(", ", options.Where(option => option.Value is not null).Select(option => $"{option.Key} {Text(option.Value!)}"))})";

    /// <summary>Names have no escapes, so one that Spark would rewrite cannot be written.</summary>
    public static bool CanName(string name) => name.Length > 0 && !name.Contains("${", StringComparison.Ordinal);

    public static string Name(string name) => CanName(name)
        ? $"`{name.Replace("`", "``", StringComparison.Ordinal)}`"
        : throw new InputException($"Spark SQL cannot be given the name '{name}': it would read ${{…}} as a variable. Rename it, or scan in process.");

    /// <summary>Text that is read back as the same double. For 2^-25 and 2^-958, .NET's shortest text is that of the double below.</summary>
    public static string Digits(double value) =>
        value.ToString("R", CultureInfo.InvariantCulture) is var shortest && double.Parse(shortest, CultureInfo.InvariantCulture).Equals(value)
            ? shortest
            : value.ToString("G17", CultureInfo.InvariantCulture);

    public static string Digits(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A DOUBLE. Spark would take 0.1 for a DECIMAL.</summary>
    public static string Real(double value) => $"CAST('{Digits(value)}' AS DOUBLE)";

    /// <summary>Text travels as the hex of its UTF-8, which holds no separator and compares the same under every collation.</summary>
    public static string Hex(string text) => Convert.ToHexString(Encoding.UTF8.GetBytes(text));

    public static string Unhex(string hex) => Encoding.UTF8.GetString(Convert.FromHexString(hex));

    /// <summary>A constant array. As one string it costs the parser one token, however long it is.</summary>
    public static string Array(string type, IEnumerable<string> items) => $"CAST(split('{string.Join(',', items)}', ',') AS ARRAY<{type}>)";

    /// <summary>A query for constant rows, at least one. Each line holds its fields between commas.</summary>
    public static string Rows(IEnumerable<(string Name, string Type)> columns, IEnumerable<string> lines) =>
        Rows(columns.Select((column, i) => $"CAST({Field(i)} AS {column.Type}) AS {column.Name}"), lines);

    /// <summary>The same, with any expressions of each <see cref="Field"/>.</summary>
    public static string Rows(IEnumerable<string> columns, IEnumerable<string> lines) => $"""
        SELECT {string.Join(", ", columns)}
            FROM (SELECT split(line, ',') AS f FROM (SELECT explode(split('{string.Join(';', lines)}', ';')) AS line) AS lines) AS fields
        """;

    public static string Field(int index) => $"element_at(f, {index + 1})";

    public static string Each(int count, Func<int, string> item, string separator = ", ") =>
        string.Join(separator, Enumerable.Range(0, count).Select(item));
}
