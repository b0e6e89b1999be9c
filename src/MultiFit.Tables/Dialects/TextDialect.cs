namespace MultiFit.Tables.Dialects;

/// <summary>How one text file lays out its table.</summary>
/// <param name="Delimiter">What parts the fields. A space stands for any run of spaces and tabs.</param>
/// <param name="Columns">A name for each field of a data row.</param>
/// <param name="Syntax">How the fields write values.</param>
internal sealed record TextDialect(char Delimiter, IReadOnlyList<string> Columns, FieldSyntax Syntax)
{
    /// <summary>The lines above the header, or above the first row if there is no header.</summary>
    public int SkippedLines { get; init; }

    public bool HasHeader { get; init; }

    /// <summary>Whether the header lacks a name for the first field, as R writes row names.</summary>
    public bool HasRowNames { get; init; }

    /// <summary>The character that the user said begins comments.</summary>
    public char? Comment { get; init; }

    /// <summary>Where in the text the first line after the header begins.</summary>
    public int DataStart { get; init; }

    /// <summary>The fields that a row must have: it may lack those that end the header with no name.</summary>
    public int FewestFields { get; init; }

    /// <summary>What, in any letter case and with or without a colon, begins a last row that sums the others up.</summary>
    public static string[] TotalsLabels => ["TOTAL", "TOTALS", "GRAND TOTAL", "SUM", "SUMME", "GESAMT", "TOTALE", "TOTAAL"];

    public static bool IsTotalsLabel(string field) => TotalsRow.IsLabel(field);
}
