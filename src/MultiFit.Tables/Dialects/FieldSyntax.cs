using MultiFit.IO;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Dialects;

/// <summary>How the trimmed fields of one text file write their values.</summary>
/// <param name="MissingMarks">The exact texts, beside the empty one, that stand for a missing value.</param>
/// <param name="DecimalMark">A point or a comma; null while no number has shown which.</param>
/// <param name="ThousandsMark">What groups digits, if anything does.</param>
/// <param name="DayFirst">Whether 01/02/2024 is in February; null if nothing tells.</param>
internal sealed record FieldSyntax(
    IReadOnlyList<string> MissingMarks, char? DecimalMark = '.', char? ThousandsMark = null, bool? DayFirst = null)
{
    // Spellings, not any letter case: Na is sodium and Nan is a name.
    private static readonly string[] UsualMarks =
        ["NA", "na", "N/A", "n/a", "#N/A", "<NA>", "null", "NULL", "Null", "NaN", "nan", "NAN", "-nan", "NaT", "\\N"];

    /// <summary>Partition values, of which only the null marker is missing.</summary>
    public static FieldSyntax OfFolders { get; } = new([]);

    /// <summary>Whether 1.234 may be over a thousand, as in the countries whose files are parted by semicolons.</summary>
    public bool PointMayGroup { get; init; }

    public static IReadOnlyList<string> MissingMarksOf(TextOptions options) =>
        options.UsualMissingMarks ? [.. options.Missing, .. UsualMarks] : options.Missing;

    /// <summary>Reads true and false in any letter case.</summary>
    public static bool TryParseBoolean(ReadOnlySpan<char> text, out bool value)
    {
        value = text.Equals("true", StringComparison.OrdinalIgnoreCase);
        return value || text.Equals("false", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Whether a number such as -999 stands for a missing value.</summary>
    public bool HasNumberAsMark(char decimalMark) => MissingMarks.Any(text => NumberText.TryParse(text, decimalMark, out _));

    public bool IsMissing(ReadOnlySpan<char> field)
    {
        for (int i = 0; i < MissingMarks.Count; i++)
        {
            if (field.SequenceEqual(MissingMarks[i]))
                return true;
        }

        return field.IsEmpty;
    }
}
