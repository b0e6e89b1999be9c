using MultiFit.IO.Columns;
using MultiFit.IO.Delimited;
using MultiFit.IO.Filtering;

namespace MultiFit.Spark;

/// <summary>The checks that keep a typo from becoming a dropped row. A row that fails one carries the check's number and the text.</summary>
internal sealed class TextFaults
{
    private readonly List<(string Part, ColumnReader Cell, Domain Domain, bool InWhere)> checks = [];

    /// <summary>The SQL for a cell's fault, which is null for a good cell; or none, if the cell cannot be bad.</summary>
    public IEnumerable<string> Check(SourcePart part, ColumnReader cell, Domain domain, bool inWhere)
    {
        if (cell.IsUnreadable(domain) is not { } unreadable)
            return [];
        checks.Add((part.Name, cell, domain, inWhere));
        return [$"CASE WHEN {unreadable} THEN '{checks.Count - 1},' || hex(substring({cell.Cell}, 1, 100)) END"];
    }

    public InputException Explain(string fault)
    {
        string[] pieces = fault.Split(',');
        (string part, ColumnReader cell, Domain domain, bool inWhere) = checks[int.Parse(pieces[0])];
        string text = Sql.Unhex(pieces[1]), name = cell.Source.Name, holds = $"column '{name}' holds {Excerpt.Of(text)}";
        if (domain == Domain.Text)
            return TextHead.Unreadable(part, $"{holds}, which is not UTF-8");
        if (domain == Domain.Time && (TimeText.TryParse(text, true, out _) || TimeText.TryParse(text, false, out _)))
            return TextHead.Unreadable(part, $"{holds}, and on Spark a time must be written like 2026-12-01T14:30:00.123456Z");

        if (domain is Domain.Number or Domain.Exact && (NumberText.TryParse(text, '.', out _) || NumberText.TryParse(text, ',', out _)))
            return new InputException($"{part}: {holds}, and the first lines do not show that mark to be the decimal mark. If it is, give --decimal.");

        string advice = inWhere
            ? "--where compares it with one."
            : $"If that marks a missing value, name it with --missing. {ColumnSelection.CategoricalAdvice(name)}";
        string line = cell.IsFileText ? " Spark knows no line numbers; a scan in process gives them." : "";
        return new InputException($"{part}: {holds}, which is not {ValueColumn.Noun(domain)}. {advice}{line}");
    }
}
