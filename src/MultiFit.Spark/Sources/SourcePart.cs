using MultiFit.IO;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Sources;

/// <summary>Rows that one view gives: a table, a file, or files that Spark can read as one. A scan reads the union of its parts.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="From">What follows FROM.</param>
/// <param name="Schema">Its columns.</param>
/// <param name="Cells">The SQL for each column.</param>
internal sealed record SourcePart(string Name, string From, IReadOnlyList<SourceColumn> Schema, IReadOnlyList<string> Cells)
{
    /// <summary>None for a table.</summary>
    public IReadOnlyList<InputFile> Files { get; init; } = [];

    /// <summary>That of the files, where there are several.</summary>
    public TableFormat Format { get; init; }

    /// <summary>Null unless the files are text.</summary>
    public TextHead? Text { get; init; }

    /// <summary>The SQL for every field of a text file's record.</summary>
    public IReadOnlyList<string> Record { get; init; } = [];

    /// <summary>The columns are renamed by position, so that no name of the user's enters SQL.</summary>
    public static SourcePart ByPosition(string name, string view, IReadOnlyList<SourceColumn> schema) =>
        new(name, $"{view} AS t({Sql.Each(schema.Count, i => $"c{i}")})", schema, [.. schema.Select((_, i) => $"c{i}")]);

    public FieldSyntax SyntaxOf(int column) => Schema[column].IsPartition || Text is null ? FieldSyntax.OfFolders : Text.Dialect.Syntax;

    /// <summary>Some values of an untyped column, none of them missing.</summary>
    public IEnumerable<string> Examples(int column) => Schema[column].IsPartition
        ? Files.SelectMany(file => file.Partitions.Concat(file.OuterPartitions))
            .Where(folder => folder.Column == Schema[column].Name).Select(folder => folder.Value).OfType<string>()
        : Text?.Examples(column) ?? [];
}
