namespace MultiFit.Tables.Dialects;

/// <summary>Where a field lies in a text, with its padding and quotes.</summary>
internal readonly record struct Field(int Start, int Length);

/// <summary>
/// Splits text into records as a spreadsheet does. A quote opens a quoted field only at the field's start, so the inch mark in 5" is text;
/// a splitter that pairs all quotes would silently join the lines between two of those.
/// </summary>
internal sealed class RecordSplitter(char delimiter, char? comment)
{
    /// <summary>
    /// What is trimmed from a field. Fixed-width exports pad with NUL, joined files hold byte-order marks, and DOS ended with Ctrl-Z.
    /// </summary>
    public const string Padding = " \t\r\n\0\u001A\u00A0\u2007\u202F\u3000\uFEFF";

    private Field[] fields = new Field[16];
    private int count;

    public ReadOnlySpan<Field> Fields => new(fields, 0, count);

    /// <summary>Whether the text ended inside the quotes of the last record.</summary>
    public bool Unclosed { get; private set; }

    /// <summary>
    /// A field without its padding and outer quotes. Doubled quotes within it stay doubled, and <paramref name="quoted"/> says so.
    /// </summary>
    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> field, out bool quoted)
    {
        quoted = false;
        if (field.IsEmpty || (field[0] is > '"' and < '\u007F' && field[^1] is > '"' and < '\u007F'))
            return field;
        field = field.Trim(Padding);
        quoted = field.Length >= 2 && field[0] == '"' && field[^1] == '"';
        return quoted ? field[1..^1].Trim(Padding) : field;
    }

    /// <summary>The text that a field stands for.</summary>
    public static ReadOnlySpan<char> Content(ReadOnlySpan<char> field)
    {
        field = Bare(field, out bool quoted);
        return quoted && field.Contains('"') ? field.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : field;
    }

    /// <summary>The line ends in a text, of any kind.</summary>
    public static int CountLines(ReadOnlySpan<char> text)
    {
        int returns = text.Count('\r');
        return text.Count('\n') + (returns == 0 ? 0 : returns - text.Count("\r\n"));
    }

    /// <summary>The start of the line after the one that holds <paramref name="at"/>.</summary>
    public static int NextLine(ReadOnlySpan<char> text, int at)
    {
        int end = text[at..].IndexOfAny('\r', '\n');
        return end < 0 ? text.Length : at + end + (text[(at + end)..].StartsWith("\r\n") ? 2 : 1);
    }

    /// <summary>The place after the quote that closes the one at <paramref name="open"/>, or −1.</summary>
    public static int AfterQuotes(ReadOnlySpan<char> text, int open)
    {
        for (int at = open + 1; ; at++)
        {
            int next = text[at..].IndexOf('"');
            if (next < 0)
                return -1;
            at += next + 1;
            if (at == text.Length || text[at] != '"')
                return at;
        }
    }

    /// <summary>Splits the record that starts at <paramref name="at"/>, and gives the start of the next. A comment has no fields.</summary>
    public int Split(ReadOnlySpan<char> text, int at)
    {
        (count, Unclosed) = (0, false);
        if (text[at] == comment)
            return NextLine(text, at);
        bool spaced = delimiter == ' ';
        while (true)
        {
            while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && delimiter != '\t')))
                at++;
            if (spaced && (at == text.Length || text[at] is '\r' or '\n'))
                return NextLine(text, at);

            int start = at;
            if (at < text.Length && text[at] == '"')
                at = AfterQuotes(text, at);
            Unclosed = at < 0;
            at = Unclosed ? text.Length : at;
            while (at < text.Length && text[at] != delimiter && text[at] is not ('\r' or '\n') && !(spaced && text[at] == '\t'))
                at++;
            if (count == fields.Length)
                Array.Resize(ref fields, 2 * count);
            fields[count++] = new(start, at - start);
            if (at == text.Length || text[at] is '\r' or '\n')
                return NextLine(text, at);
            at++;
        }
    }
}
