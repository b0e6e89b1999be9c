using System.Text.RegularExpressions;

namespace MultiFit.Tables.Dialects;

/// <summary>
/// Rows with one field more than their header. R writes row names so, first. But a header may also have lost its last name,
/// and then taking the first field for a row's name would shift every column.
/// </summary>
internal static partial class RowNames
{
    /// <summary>Whether the table is written as R writes them, and nothing in it speaks for the other reading.</summary>
    public static bool AreEvident(ReadOnlySpan<char> text, char delimiter, SketchLine header, List<SketchLine> rows)
    {
        if (!Identifies(rows, 0))
            return false;

        // R quotes row names, even numbers, and no other number. Without quotes its tables are parted by blanks.
        bool quotesNamesAlone = IsQuoted(text, rows[0]) && HasBareValue(text, delimiter, rows[0]);
        bool counts = rows.Index().All(row => row.Item.Fields[0] == $"{row.Index + 1}");
        bool hasWords = !rows.Exists(row => TableSketch.IsValue(row.Fields[0]));
        if (!quotesNamesAlone && !(delimiter is '\t' or ' ' && (counts || hasWords)))
            return false;

        // A first name such as id belongs to whichever field identifies the rows.
        bool secondHasWords = !rows.Exists(row => TableSketch.IsValue(row.Fields[1]));
        string firstName = header.Fields[0];
        bool namesIdentifier = NameOfIdentifier().IsMatch(firstName)
            || rows.TrueForAll(row => IsNumbered(row.Fields[0], firstName));
        return !namesIdentifier || (quotesNamesAlone && !hasWords) || (secondHasWords && Identifies(rows, 1));
    }

    public static bool IsQuoted(ReadOnlySpan<char> text, SketchLine row) =>
        text[row.Start..row.End].TrimStart(' ').StartsWith('"');

    // Such as P17 or plot_17 under plot.
    private static bool IsNumbered(string field, string name)
    {
        string stem = string.Concat(field.TakeWhile(char.IsLetter));
        bool abbreviates = stem.Length > 0 && name.Length > 1 && name.StartsWith(stem, StringComparison.OrdinalIgnoreCase);
        return abbreviates && field.Any(char.IsAsciiDigit);
    }

    // Distinct words, or distinct whole numbers.
    private static bool Identifies(List<SketchLine> rows, int column) =>
        rows.DistinctBy(row => row.Fields[column]).Count() == rows.Count
        && rows.Exists(row => !TableSketch.IsValue(row.Fields[column]) || !row.Fields[column].AsSpan().ContainsAny(".,"));

    private static bool HasBareValue(ReadOnlySpan<char> text, char delimiter, SketchLine row)
    {
        var splitter = new RecordSplitter(delimiter, null);
        splitter.Split(text[..row.End], row.Start);
        for (int column = 1; column < splitter.Fields.Length; column++)
        {
            if (TableSketch.IsValue(row.Fields[column]) && !splitter.Fields[column].In(text).Contains('"'))
                return true;
        }

        return !row.Fields.Skip(1).Any(TableSketch.IsValue);
    }

    [GeneratedRegex(@"(^|[\W_])(?i:id|idx|index|key|code|name|no|nr|num|number|n|i|t|time|step|frame|row|obs|record|case"
        + @"|trial|run|sample|subject|patient|gene|probe|cell|well|event|item|label|title"
        + @"|donor|participant|respondent|user|customer|animal|mouse|specimen|barcode|serial|seq|uuid)$|[a-z](Id|ID)$")]
    private static partial Regex NameOfIdentifier();
}
