using MultiFit.IO;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Filtering;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Files;

/// <summary>Works out what each input holds, by the rules of the in-process readers but from Spark's listing.</summary>
internal sealed class FileFinder(Workspace workspace, TableRequest request, List<string> warnings, CancellationToken cancellation)
{
    private readonly TableFolders tables = new(workspace, cancellation);
    private readonly PartitionPruning pruning = new(request.Filter);
    private readonly HashSet<string> seen = [];
    private readonly List<string> repeated = [];

    public List<FileSet> Find()
    {
        List<FileSet> sets = [.. InputPath.Of(request.Inputs, path => FileFormats.ByName(path) is not null).Select(Find)];
        if (repeated.Count > 0)
            warnings.Add($"Named more than once, and read once: {InputFile.Few(repeated)}.");
        sets.RemoveAll(set => set.Format != TableFormat.Delta && set.Files.Count == 0);
        return sets.Count > 0 ? sets : throw pruning.NothingLeft(seen.Last());
    }

    private static string[] FoldersBelow(InputPath input, InputFile file) =>
        file.Path[file.Path.AsSpan().CommonPrefixLength(input.Root)..].Split('/', StringSplitOptions.RemoveEmptyEntries).SkipLast(1).ToArray();

    // Spark wants nothing but partitions between the root and a file, the same for all. It also decodes each escaped byte as a character.
    private static bool HasRegularFolders(InputPath input, List<InputFile> files) => files.TrueForAll(file => file.Partitions.Count == 0)
        || files.TrueForAll(file =>
            file.Partitions.Select(folder => folder.Column).SequenceEqual(files[0].Partitions.Select(folder => folder.Column))
            && FoldersBelow(input, file) is var folders && folders.Length == file.Partitions.Count
            && folders.All(name => !name.EndsWith('=') && name.Split('%').Skip(1).All(escape => escape is [< '8', ..])));

    // A glob that tells the data from the other files by their endings, if one can.
    private static string? FilterFor(List<InputFile> data, List<InputFile> others)
    {
        string[] endings = [.. data.Select(file => Path.GetExtension(file.Path)).Distinct()];
        bool overlaps = others.Exists(file => endings.Any(ending => file.Path.EndsWith(ending, StringComparison.Ordinal)));
        return overlaps ? null : "*" + InputPath.OneOf("", endings);
    }

    private FileSet Find(InputPath input)
    {
        if (request.Format == TableFormat.Delta || List(input) is not { } listed || tables.IsDelta(input, listed, request))
            return new FileSet(input, TableFormat.Delta, []);

        // What a wildcard matches is data, whatever its name; what lies in a folder need not be.
        ILookup<bool, InputFile> named = listed
            .Where(file => !FoldersBelow(input, file).Any(HivePath.IsHidden))
            .ToLookup(file => input.NameFilter is not null || file.Path.Count('/') == input.Pattern.Count('/'));
        List<InputFile> data = [.. named[true], .. DataFiles.Among([.. named[false]], input.Given, request, warnings)];
        if (data.Count == 0)
            throw new InputException($"Spark finds no {request.Format?.ToString() ?? "CSV, Parquet or ORC"} file with anything in it at {input.Given}.");

        List<InputFile> others = [.. listed.Except(data)];
        string? filter = others.Count == 0 ? input.NameFilter : input.NameFilter is null ? FilterFor(data, others) : null;
        ILookup<bool, InputFile> isNew = data.ToLookup(file => seen.Add(file.Path));
        repeated.AddRange(isNew[false].Select(file => file.Path));
        return new FileSet(input, FormatOf(input, data), [.. isNew[true].Where(file => pruning.Keeps(file) != false)])
        {
            ReadableAsOne = (others.Count == 0 || filter is not null) && !isNew[false].Any() && HasRegularFolders(input, data)
                && request.Filter?.NamesFiles != true,
            NameFilter = filter,
        };
    }

    // Null where Databricks refuses to list a Delta table's files.
    private List<InputFile>? List(InputPath input)
    {
        try
        {
            List<InputFile> listed = ListingStatement.Run(workspace, input, cancellation);
            return input.Required.Except(listed.Select(file => file.Path)).FirstOrDefault() is { } absent
                ? throw new InputException($"Spark finds no file '{absent}', or an empty one.")
                : listed;
        }
        catch (EngineException error) when (error.IsMissingPath())
        {
            throw new InputException(
                $"Spark finds nothing at '{input.Given}'. The cluster reads the path, not this machine: {error.Cause()}", error);
        }
        catch (EngineException error) when (request.Format is null && error.Says("DELTA_INVALID_FORMAT", "A transaction log for"))
        {
            return null;
        }
    }

    private TableFormat FormatOf(InputPath input, List<InputFile> data)
    {
        TableFormat format = request.Format ?? data.Select(file => FileFormats.ByName(file.Path)).OfType<TableFormat>().Distinct().ToArray() switch
        {
            [] => FileFormats.ByContent(HeadStatement.Run(workspace, data[0], cancellation), data[0].Path),
            [var only] => only,
            var several => throw new InputException(
                $"{input.Given} matches both {several[0]} and {several[1]} files. Give each format an input of its own."),
        };
        return format == TableFormat.Fcs ? throw TextHead.Unreadable(input.Given, "it has no reader for FCS") : format;
    }
}
