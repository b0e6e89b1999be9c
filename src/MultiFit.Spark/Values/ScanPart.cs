using MultiFit.IO;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Filtering;

namespace MultiFit.Spark.Values;

/// <summary>A part of the source, and where it has the scan's columns.</summary>
internal sealed record ScanPart(SourcePart Source, ColumnSelection Selection, SparkTraits Traits)
{
    /// <summary>The indices of the columns that the scan reads.</summary>
    public IReadOnlyList<int> Used { get; } =
    [
        .. Selection.All.Select(column => column.Index)
            .Concat(Selection.By.Select(key => key.Index))
            .Concat(Selection.Where?.Uses().Select(use => use.Column.Index) ?? [])
            .Distinct(),
    ];

    /// <summary>The same for two parts just if the columns that the scan reads have the same names and types in both.</summary>
    public string Signature =>
        string.Join('\n', Used.Select(column => Source.Schema[column].IsPartition ? "" : Source.Stored[column].Signature));

    /// <summary>Conditions of --where on partition columns alone, by which Spark skips whole folders.</summary>
    public IEnumerable<Condition> FolderConditions => Selection.Where?.Conjuncts().Where(IsOnFolders) ?? [];

    public IEnumerable<Condition> RowConditions => Selection.Where?.Conjuncts().Where(each => !IsOnFolders(each)) ?? [];

    /// <summary>Checks the request against a part, and puts its columns in the order of the first part.</summary>
    public static ScanPart Of(SourcePart source, TableRequest request, SparkTraits traits, ScanPart? first)
    {
        if (source.Files.Count == 0 && request.Filter?.NamesFiles == true)
            throw new InputException($"--where: FROM_FILE chooses among files, and {source.Name} is a table.");
        var own = ColumnSelection.Resolve(request, source.Schema, source.Name);
        return new(source, first is null ? own : own.InOrderOf(first.Selection, source.Name, first.Source.Name), traits);
    }

    /// <summary>Each way in which the conditions read a column's value.</summary>
    public static IEnumerable<(NamedColumn Column, Domain Domain)> Readings(IEnumerable<Condition> conditions) => conditions
        .SelectMany(condition => condition.Uses())
        .Where(use => use.Domain is not null)
        .Select(use => (use.Column, use.Domain!.Value))
        .Distinct();

    /// <summary>
    /// What follows FROM to read the folders that --where leaves, and their rows that meet <paramref name="more"/>.
    /// </summary>
    public string From(params IEnumerable<string> more)
    {
        string[] conditions = [.. FolderConditions.Select(KeepsFolder), .. more];
        return conditions.Length == 0 ? Source.From : $"{Source.From}\n  WHERE {string.Join(" AND ", conditions)}";
    }

    public ColumnReader Reader(int column, string cell) => new(cell, Source.Schema[column], Source.SyntaxOf(column), Traits);

    private static bool IsOnFolders(Condition condition) => condition.Uses().All(use => use.Column.Source.IsPartition);

    // A folder whose value Spark cannot read is kept, so that the census reports it.
    private string KeepsFolder(Condition condition)
    {
        ColumnReader Raw(NamedColumn column) => Reader(column.Index, Source.Cells[column.Index]);

        IEnumerable<string?> unreadable = Readings([condition]).Select(use => Raw(use.Column).IsUnreadable(use.Domain));
        return $"({string.Join(" OR ", unreadable.OfType<string>().Prepend(new WhereSql(Raw).Of(condition)))})";
    }
}
