using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Values;

/// <summary>Files in which the columns that the scan reads have the same names and types as in the model.</summary>
internal sealed record FileGroup(ScanPart Model, IReadOnlyList<InputFile> Files);

/// <summary>
/// Sorts Parquet or ORC files by their schemas. Spark reads a view's files by one schema, often with no error where theirs
/// differ, and says only whether some files' schemas merge. So files that do not are halved until they do: one odd file in n
/// takes about 2 log₂ n tries. Each group is then judged as a file is in process.
/// </summary>
/// <param name="views">Opens the files.</param>
/// <param name="globs">Names them.</param>
/// <param name="judge">Checks the request against a schema, and throws if it does not fit.</param>
internal sealed class SchemaGroups(FileViews views, FileGlobs globs, Func<SourcePart, ScanPart> judge)
{
    /// <summary>The groups, from merged schemas or else from each file's own.</summary>
    public List<FileGroup> Of(IReadOnlyList<InputFile> files, bool merge) =>
    [
        .. (merge ? Merged(files) : files.Select(Alone))
            .GroupBy(group => group.Model.Signature)
            .Select(same => new FileGroup(same.First().Model, [.. same.SelectMany(group => group.Files)])),
    ];

    // Where Spark minds letter case it merges x and X as two columns, each null in the other's files. In process they are one.
    private static bool UsesATwin(ScanPart part) => part.Used.Any(used =>
        part.Source.Schema.Count(column => ColumnNames.AreAlike(column.Name, part.Source.Schema[used].Name)) > 1);

    private FileGroup Alone(InputFile file) => new(judge(views.OpenOne(file, Workspace.Scratch)), [file]);

    private IEnumerable<FileGroup> Merged(IReadOnlyList<InputFile> files) => globs.Of(files).SelectMany(glob =>
        glob.Files is [var only] ? [Alone(only)]
        : ModelOf(glob) is { } model ? [new FileGroup(model, glob.Files)]
        : glob.Files.Chunk((glob.Files.Count + 1) / 2).SelectMany(Merged));

    private ScanPart? ModelOf(FileGlob glob)
    {
        if (views.Merge(glob) is not { } merged)
            return null;
        try
        {
            ScanPart model = judge(merged);
            return UsesATwin(model) ? null : model;
        }
        catch (InputException)
        {
            // Halving finds the file at fault, which is then named.
            return null;
        }
    }
}
