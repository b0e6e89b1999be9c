namespace MultiFit.Tables.Dialects;

/// <summary>
/// The row that sums the others up. A row is labelled as a total if its first field that is not empty says so. It is left out
/// if it is its file's last and no other row there is labelled; otherwise the label may be a category, and all such rows stay.
/// </summary>
internal static class TotalsRow
{
    private static readonly string[] Labels =
        ["TOTAL", "TOTALS", "GRAND TOTAL", "SUM", "SUMME", "GESAMT", "GESAMTERGEBNIS", "TOTALE", "TOTAAL"];

    /// <summary>The labels as a regular expression, for a field trimmed of <see cref="RecordSplitter.Padding"/>.</summary>
    public static string Pattern => $"^(?i:{string.Join('|', Labels)}) ?:*$";

    /// <summary>Whether a trimmed field is a label, in any letter case and with or without a colon.</summary>
    public static bool IsLabel(ReadOnlySpan<char> field)
    {
        // Every row of a file is asked about, and the first two letters rule out nearly all.
        if (field is not ['T' or 't' or 'S' or 's' or 'G' or 'g', >= 'A', ..])
            return false;
        field = field.TrimEnd(':');
        field = field.EndsWith(' ') ? field[..^1] : field;
        foreach (string label in Labels)
        {
            if (field.Length == label.Length && field.Equals(label, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    public static string LeftOutWarning(string place) =>
        $"{place}: the last row is labelled as a total, and was left out. To keep it, add --footer 0.";

    /// <summary>What to say of labelled rows that stayed.</summary>
    public static string KeptWarning(string source) =>
        $"{source} has rows labelled as totals, and they were read as data. If they sum up other rows, leave them out with "
        + "--where, or the last with --footer 1. If they are data, --footer 0 says so.";
}
