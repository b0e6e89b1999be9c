using MultiFit.IO;
using MultiFit.Scanning;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Filtering;

namespace MultiFit.Spark.Values;

/// <summary>A part of the source, and where it has the scan's columns.</summary>
internal sealed record ScanPart(SourcePart Source, ColumnSelection Selection)
{
    /// <summary>The indices of the columns that the scan reads.</summary>
    public IReadOnlyList<int> Used { get; } =
    [
        .. Selection.All.Select(column => column.Index)
            .Concat(Selection.By.Select(key => key.Index))
            .Concat(Selection.Where?.Uses().Select(use => use.Column.Index) ?? [])
            .Distinct(),
    ];

    /// <summary>Conditions of --where on partition columns alone, by which Spark skips whole folders.</summary>
    public IEnumerable<Condition> FolderConditions => Selection.Where?.Conjuncts().Where(IsOnFolders) ?? [];

    public IEnumerable<Condition> RowConditions => Selection.Where?.Conjuncts().Where(each => !IsOnFolders(each)) ?? [];

    /// <summary>Checks the request against a part, and puts its columns in the order of the first part.</summary>
    public static ScanPart Of(SourcePart source, TableRequest request, ScanPart? first)
    {
        if (source.Files.Count == 0 && request.Filter?.NamesFiles == true)
            throw new InputException($"--where: FROM_FILE chooses among files, and {source.Name} is a table.");
        var own = ColumnSelection.Resolve(request, source.Schema, source.Name);
        return new(source, first is null ? own : own.InOrderOf(first.Selection, source.Name, first.Source.Name));
    }

    /// <summary>Each way in which the conditions read a column's value.</summary>
    public static IEnumerable<(NamedColumn Column, Domain Domain)> Readings(IEnumerable<Condition> conditions) => conditions
        .SelectMany(condition => condition.Uses())
        .Where(use => use.Domain is not null)
        .Select(use => (use.Column, use.Domain!.Value))
        .Distinct();

    /// <summary>
    /// What follows FROM to read the folders that --where leaves, and only the rows that also meet <paramref name="more"/>.
    /// </summary>
    public string From(params IEnumerable<string> more)
    {
        ColumnReader Raw(NamedColumn column) => Reader(column.Index, Source.Cells[column.Index]);

        // A folder whose value Spark cannot read is kept, so that the census reports it.
        string[] conditions =
        [
            .. FolderConditions.Select(condition => string.Join(
                " OR ",
                Readings([condition]).Select(use => Raw(use.Column).IsUnreadable(use.Domain)).OfType<string>().Prepend(new WhereSql(Raw).Of(condition))))
                .Select(either => $"({either})"),
            .. more,
        ];
        return conditions.Length == 0 ? Source.From : $"{Source.From}\n  WHERE {string.Join(" AND ", conditions)}";
    }

    public ColumnReader Reader(int column, string cell) => new(cell, Source.Schema[column], Source.SyntaxOf(column));

    private static bool IsOnFolders(Condition condition) => condition.Uses().All(use => use.Column.Source.IsPartition);
}
