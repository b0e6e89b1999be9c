using System.Text;

namespace MultiFit.Spark.StandIn;

/// <summary>
/// Splits CSV as Spark does with padding ignored and the quote as its own escape. DuckDB's differs on line ends and padding.
/// </summary>
internal static class CsvRecords
{
    public static IEnumerable<string?[]> Of(string text, char separator, bool multiLine, char? comment)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is { } line)
        {
            if ((multiLine ? line : line.Trim()).Length > 0 && line[0] != comment)
                yield return Fields(line, separator, multiLine ? reader : TextReader.Null);
        }
    }

    private static string?[] Fields(string line, char separator, TextReader more)
    {
        var fields = new List<string?>();
        var field = new StringBuilder();
        for (int at = 0; at <= line.Length; at++)
        {
            while (at < line.Length && line[at] <= ' ' && line[at] != separator)
                at++;
            if (at < line.Length && line[at] == '"')
                (line, at) = Quoted(line, at + 1, field, more);
            int end = line.IndexOf(separator, at) is >= 0 and var next ? next : line.Length;
            ReadOnlySpan<char> rest = line.AsSpan(at..end).TrimEnd(" \t\0");

            // Text after the closing quote makes the whole an unquoted value.
            if (field.Length > 0 && !rest.IsEmpty)
                field.Insert(0, '"').Append('"');
            field.Append(rest);
            fields.Add(field.Length == 0 ? null : field.ToString());
            field.Clear();
            at = end;
        }

        return [.. fields];
    }

    private static (string Line, int After) Quoted(string line, int at, StringBuilder field, TextReader more)
    {
        while (true)
        {
            int quote = line.IndexOf('"', at);
            field.Append(line.AsSpan(at..(quote < 0 ? line.Length : quote)));
            if (quote < 0 && more.ReadLine() is { } next)
                (line, at) = ("\n" + next, 0);
            else if (quote >= 0 && line.AsSpan(quote).StartsWith("\"\""))
                (field, at) = (field.Append('"'), quote + 2);
            else
                return (line, quote < 0 ? line.Length : quote + 1);
        }
    }
}
