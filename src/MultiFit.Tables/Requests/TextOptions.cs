namespace MultiFit.IO;

/// <summary>How text files are written. Whatever is left unset is guessed from each file.</summary>
public sealed record TextOptions
{
    /// <summary>What parts the fields. A space stands for any run of spaces and tabs.</summary>
    public char? Delimiter { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>What groups the digits of large numbers. It is guessed only where the file leaves no other reading.</summary>
    public char? ThousandsMark { get; init; }

    /// <summary>The name of an encoding, such as utf-8, utf-16 or windows-1251.</summary>
    public string? Encoding { get; init; }

    /// <summary>How many lines stand above the header.</summary>
    public int? SkipLines { get; init; }

    /// <summary>
    /// How many lines at the end are not data, blank ones apart. By default only a row labelled as the total is left out.
    /// </summary>
    public int? FooterLines { get; init; }

    /// <summary>Whether the table begins with its columns' names. Without them the columns are V1, V2 and so on.</summary>
    public bool? HasHeader { get; init; }

    /// <summary>How many rows of units or notes stand between the header and the data.</summary>
    public int? UnitsRows { get; init; }

    /// <summary>
    /// Where rows have one field more than the header has names: whether that field is the first, as R writes, or the last.
    /// </summary>
    public bool? HasRowNames { get; init; }

    /// <summary>
    /// Whether a field that begins with a double quote runs to the closing one. By default it does, unless it would take in
    /// lines that look like rows, which is an error.
    /// </summary>
    public bool? Quoted { get; init; }

    /// <summary>The character that begins every line to ignore.</summary>
    public char? Comment { get; init; }

    /// <summary>More texts that stand for a missing value.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>Whether NA, null and the other usual marks stand for a missing value. An empty field always does.</summary>
    public bool UsualMissingMarks { get; init; } = true;

    /// <summary>Whether 01/02/2024 is 1 February. By default the file must hold a date that tells.</summary>
    public bool? DayFirst { get; init; }
}
