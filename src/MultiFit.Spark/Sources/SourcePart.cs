using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Sources;

/// <summary>Rows that one view gives: a table, a file, or files that Spark can read as one. A scan reads their union.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="From">What follows FROM.</param>
/// <param name="Stored">The columns that it holds itself.</param>
internal sealed record SourcePart(string Name, string From, IReadOnlyList<StoredColumn> Stored)
{
    /// <summary>The stored columns in their places, unless a partition replaces one, and then the other partitions.</summary>
    public IReadOnlyList<SourceColumn> Schema { get; init; } = [.. Stored.Select(stored => stored.Column)];

    /// <summary>The SQL for each column of <see cref="Schema"/>.</summary>
    public IReadOnlyList<string> Cells { get; init; } = [.. Stored.Select(stored => stored.Cell)];

    /// <summary>None for a table.</summary>
    public IReadOnlyList<InputFile> Files { get; private init; } = [];

    /// <summary>What the files belong to; null for a table.</summary>
    public FileSet? Set { get; private init; }

    /// <summary>The SQL for the path of a row's file, where the view has a column for that.</summary>
    public string? FileCell { get; init; }

    /// <summary>Null unless the files are text.</summary>
    public TextHead? Text { get; init; }

    /// <summary>The SQL for every field of a text file's record.</summary>
    public IReadOnlyList<string> Record => Text is null ? [] : [.. Stored.Select(stored => stored.Cell)];

    /// <summary>A view with its columns renamed c0, c1, …, so that no name of the user's enters a query.</summary>
    public static string ByPosition(string view, int columns) => $"{view} AS t({Sql.Each(columns, i => $"c{i}")})";

    /// <summary>The same, as the reading of these files. A partition is a constant unless the view has a cell for it.</summary>
    public SourcePart Reading(FileSet set, IReadOnlyList<InputFile> files, Dictionary<PartitionValue, string>? folderCells = null)
    {
        var all = PartitionColumns.Of(Stored.Select(stored => stored.Column), files[0]);
        return this with
        {
            Name = NameOf(set, files),
            Set = set,
            Files = files,
            Schema = all.ConvertAll(each => each.Column),
            Cells = [.. all.Select((each, i) => each.Folder is { } folder ? CellOf(folder) : Stored[i].Cell)],
        };

        string CellOf(PartitionValue folder) =>
            folderCells?.GetValueOrDefault(folder) ?? (folder.Value is null ? Sql.NoText : Sql.Text(folder.Value));
    }

    public FieldSyntax SyntaxOf(int column) =>
        Schema[column].IsPartition || Text is null ? FieldSyntax.OfFolders : Text.Dialect.Syntax;

    /// <summary>Some values of an untyped column, none of them missing.</summary>
    public IEnumerable<string> Examples(int column) => Schema[column].IsPartition
        ? Files.SelectMany(file => file.Partitions.Concat(file.OuterPartitions))
            .Where(folder => folder.Column == Schema[column].Name).Select(folder => folder.Value).OfType<string>()
        : Text?.Examples(column) ?? [];

    private static string NameOf(FileSet set, IReadOnlyList<InputFile> files) =>
        files.Count == 1 ? files[0].Path
        : files.Count == set.Files.Count ? set.Input.Given
        : $"{files[0].Path} and {files.Count - 1:N0} more";
}
