using MultiFit.Tables.Values;

namespace MultiFit.Tables.Dialects;

/// <summary>Tells a quoted field of several lines from rows that lie between two quotes which were meant as text.</summary>
internal static class StrayQuotes
{
    public const string Advice = "If quotes are ordinary characters in this file, add --quote none.";

    /// <summary>Whether the text between two quotes is the end of one row, any whole rows, and the start of another.</summary>
    public static bool EncloseRows(ReadOnlySpan<char> quoted, TextDialect dialect)
    {
        if (dialect.Quoted == true || !quoted.ContainsAny('\r', '\n') || dialect.Columns.Count < 2)
            return false;
        var splitter = new RecordSplitter(dialect.Delimiter, null, quoting: false);
        string text = $"\"{quoted}\"";
        int atEnds = 0, wholeRows = 0, otherLines = 0;
        bool hasNumber = false;
        for (int at = 0; at < text.Length;)
        {
            bool isFirst = at == 0;
            at = splitter.Split(text, at);
            int count = splitter.Fields.Length;
            if (isFirst || at == text.Length)
                atEnds += count;
            else if (count >= dialect.FewestFields && count <= dialect.Columns.Count + 1)
                wholeRows++;
            else if (count > 1 || (count == 1 && !splitter.Fields[0].In(text).IsWhiteSpace()))
                otherLines++;
            foreach (Field field in splitter.Fields)
                hasNumber = hasNumber || NumberText.TryParse(RecordSplitter.Bare(field.In(text), out _), '.', out _);
        }

        // The quoted field is counted at both ends. Prose has commas and spaces, so only a tab or a number tells against it.
        bool endsMakeRow = atEnds - 1 == dialect.Columns.Count || atEnds - 2 == dialect.Columns.Count;
        bool unlikeProse = dialect.Delimiter == '\t' || hasNumber || wholeRows > 2;
        return unlikeProse && wholeRows >= otherLines && (endsMakeRow || wholeRows > 2);
    }

    public static InputException Question(TextOrigin origin, long line, ReadOnlySpan<char> quoted)
    {
        long last = line + RecordSplitter.CountLines(quoted);
        return new($"{origin.At(line)}: a field begins with a quote that closes only on line {last}, and the lines between "
            + $"look like rows. {Advice} If they are one field, add --quote double.");
    }
}
