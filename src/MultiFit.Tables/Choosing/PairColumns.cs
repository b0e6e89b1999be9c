using MultiFit.Engine;
using MultiFit.Model;
using MultiFit.Pairs;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Requests;
using MultiFit.Tables.Values;
using MultiFit.Text;

namespace MultiFit.Tables.Choosing;

/// <summary>
/// Which columns <c>pairs</c> takes, and how. Both engines read what <see cref="Choose"/> gives, and then describe each column
/// by one of the methods that follow it. Constants and identifiers show in those counts, and are left out later.
/// </summary>
internal static class PairColumns
{
    private const int StraysNamed = 3;

    /// <summary>The columns to read, in the order asked for, and a census for each of those that cannot be read.</summary>
    public static (List<ScannedColumn> Taken, List<ColumnCensus> Unreadable) Choose(
        PairsRequest request, ColumnNames names, IReadOnlyDictionary<int, CategoryOrder> categories)
    {
        List<ScannedColumn> taken = [];
        List<ColumnCensus> unreadable = [];
        foreach ((NamedColumn column, ColumnRole role) in Asked(request, names))
        {
            if (column.Source.Type == SourceType.Unsupported)
            {
                string why = $"holds {column.Source.Description}, which cannot be tested";
                unreadable.Add(LeftOut(column.Name, role, why));
                continue;
            }

            CategoryOrder? order = categories.GetValueOrDefault(column.Index);
            var scanned = new ScannedColumn(column.Index, column.Name, column.Source, order)
            {
                Role = role,
                MayBeText = order is null && column.Source.Type == SourceType.Untyped,
            };
            taken.Add(order is null && column.Source.Type == SourceType.Text ? scanned.AsText() : scanned);
        }

        PairLimit.Check(taken.Count, hasTarget: request.Target is not null);
        return (taken, unreadable);
    }

    /// <summary>A column of numbers, booleans or times.</summary>
    public static ColumnCensus OfValues(ScannedColumn column, ColumnInfo info, long present) =>
        new(info, present) { Role = column.Role };

    /// <summary>
    /// A column of categories, from the rows of each label. A row's value is then its place in the census's labels.
    /// </summary>
    public static ColumnCensus OfLabels(
        ScannedColumn column, IReadOnlyDictionary<string, long> rowsOfLabel, ICollection<string> warnings)
    {
        // A slip among numbers must not quietly turn a measurement into names.
        long values = rowsOfLabel.Where(label => TableSketch.IsValue(label.Key)).Sum(label => label.Value);
        if (column.MayBeText && 2 * values > rowsOfLabel.Values.Sum())
        {
            IEnumerable<string> strays = rowsOfLabel.Keys.Where(label => !TableSketch.IsValue(label));
            string doubt = Doubt(column, [.. strays.Order(StringComparer.Ordinal)]);
            if (rowsOfLabel.Count > Grid.Leaves)
                return LeftOut(column.Name, column.Role, doubt);
            warnings.Add($"Column '{column.Name}' was taken as categories with no order, because it {doubt}.");
        }

        if (rowsOfLabel.Count > Limits.Categories)
            return OfTooManyLabels(column);
        IReadOnlyList<string> labels = column.Categories!.Arrange([.. rowsOfLabel.Keys]);
        var info = new ColumnInfo(column.Name, ColumnKind.Category, labels) { Unordered = !column.Categories.IsRanking };
        long[] rows = [.. labels.Select(label => rowsOfLabel.GetValueOrDefault(label))];
        return new ColumnCensus(info, rows.Sum()) { RowsOfLabel = rows, Role = column.Role };
    }

    /// <summary>A column of text with more labels than <see cref="Limits.Categories"/>, which need not be told apart.</summary>
    public static ColumnCensus OfTooManyLabels(ScannedColumn column)
    {
        string why = $"is text with more than {ValueText.Count(Limits.Categories)} different values";
        string advice = column.MayBeText ? ". If it should be numbers, `multifit inspect` names the value that is not" : "";
        return LeftOut(column.Name, column.Role, why + advice);
    }

    /// <summary>A column that began as values and went on otherwise, in an input that cannot be read twice.</summary>
    public static ColumnCensus OfMixedValues(ScannedColumn column, string? obstacle) =>
        LeftOut(column.Name, column.Role, $"is not of one kind. {obstacle ?? CategoryOrder.Advice(column.Name)}".TrimEnd('.'));

    /// <summary>A column that cannot be used: an error if it was asked for by name.</summary>
    public static ColumnCensus LeftOut(string name, ColumnRole role, string why) => role == ColumnRole.Found
        ? new ColumnCensus(new ColumnInfo(name), 0) { WhyLeftOut = why }
        : throw new InputException($"{(role == ColumnRole.Target ? "--target" : "--columns")}: column '{name}' {why}.");

    private static string Doubt(ScannedColumn column, List<string> strays)
    {
        string asCategories = $"--categorical {Excerpt.Of(column.Name)}";
        if (strays.Count == 0)
        {
            return "holds numbers or dates that cannot all be read in one way. `multifit inspect` says why; "
                + $"to take them as names, add {asCategories}";
        }

        string[] shown = [.. strays.Select(text => Excerpt.Of(text))];
        return $"holds mostly numbers or dates, but also {ValueText.FirstFew(shown, StraysNamed)}. "
            + $"If that stands for a missing value, add --missing {shown[0]}; if all are names, add {asCategories}";
    }

    // A column that is asked for twice keeps its first place, and its most particular role.
    private static IEnumerable<(NamedColumn Column, ColumnRole Role)> Asked(PairsRequest request, ColumnNames names)
    {
        List<(NamedColumn Column, ColumnRole Role)> asked = request.Columns.Count == 0
            ? [.. names.All().Select(column => (column, ColumnRole.Found))]
            : [.. request.Columns.SelectMany(list => names.Expand(list, "--columns"))
                .Select(each => (each.Column, each.ByPattern ? ColumnRole.Found : ColumnRole.Named))];
        if (asked.Count == 0)
            throw new InputException("--columns names no column. Give two or more, as in --columns a,b,c.");
        if (request.Target is not null)
            asked.Add((names.Find(request.Target, "--target"), ColumnRole.Target));
        return asked.GroupBy(each => each.Column.Index, (_, same) => same.MaxBy(each => each.Role));
    }
}
