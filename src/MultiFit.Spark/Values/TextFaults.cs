using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Filtering;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Values;

/// <summary>
/// The checks that keep a typo from becoming a dropped row. A row that fails one carries its number and the text.
/// </summary>
internal sealed class TextFaults
{
    private readonly List<Func<string, InputException>> explanations = [];

    /// <summary>Whether text is a date or time in any form that is read in process.</summary>
    public static bool IsTime(string text) => TimeText.TryParse(text, true, out _) || TimeText.TryParse(text, false, out _);

    /// <summary>The SQL for a cell's fault, which is null for a good cell; or none, if the cell cannot be bad.</summary>
    public IEnumerable<string> Check(SourcePart part, ColumnReader cell, Domain domain, bool inWhere) =>
        cell.IsUnreadable(domain) is { } unreadable
            ? [Add(unreadable, cell.Cell, text => Explain(part.Name, cell, domain, inWhere, text))]
            : [];

    /// <summary>
    /// The SQL for the fault of a record's last field, trimmed, where fields may hold line ends. If its quote is never closed,
    /// Spark takes the rest of the file into it without a word, and its last line is then a whole row.
    /// </summary>
    public string CheckQuote(SourcePart part, string field)
    {
        string lineEnd = Sql.Text("\n"), last = $"substring_index({field}, {lineEnd}, -1)";
        string delimiters = $"length({last}) - length(replace({last}, {Sql.Text($"{part.Text!.Dialect.Delimiter}")}, ''))";
        return Add(
            $"instr({field}, {lineEnd}) > 0 AND {delimiters} >= {part.Record.Count - 1}",
            field,
            text => TextHead.Unreadable(part.Name, $"the quote before {Excerpt.Of(text.Split('\n')[0])} seems not to be closed"));
    }

    public InputException Explain(string fault)
    {
        string[] pieces = fault.Split(',');
        return explanations[int.Parse(pieces[0])](Sql.Unhex(pieces[1]));
    }

    private static InputException Explain(string part, ColumnReader cell, Domain domain, bool inWhere, string text)
    {
        string name = cell.Source.Name, holds = $"column '{name}' holds {Excerpt.Of(text)}";
        if (domain == Domain.Text)
            return TextHead.Unreadable(part, $"{holds}, which is not UTF-8");
        if (domain == Domain.Time && IsTime(text))
            return TextHead.Unreadable(part, $"{holds}, and on Spark a time must be written like 2026-12-01T14:30:00.123456Z");

        bool isNumber = NumberText.TryParse(text, '.', out _) || NumberText.TryParse(text, ',', out _);
        if (domain is Domain.Number or Domain.Exact && isNumber)
        {
            return new InputException(
                $"{part}: {holds}, and the first lines do not show that mark to be the decimal mark. If it is, give --decimal.");
        }

        string advice = inWhere
            ? "--where compares it with one."
            : $"If that marks a missing value, name it with --missing. {CategoryOrder.Advice(name)}";
        string line = cell.IsFileText ? " Spark knows no line numbers; a scan in process gives them." : "";
        return new InputException($"{part}: {holds}, which is not {ValueColumn.Noun(domain)}. {advice}{line}");
    }

    private string Add(string isBad, string cell, Func<string, InputException> explain)
    {
        explanations.Add(explain);
        return $"CASE WHEN {isBad} THEN '{explanations.Count - 1},' || hex(substring({cell}, 1, 100)) END";
    }
}
