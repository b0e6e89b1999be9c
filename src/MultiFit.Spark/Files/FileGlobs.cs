using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Files;

/// <summary>A path by which Spark finds just these files, looking below folders and filtering files' names.</summary>
internal sealed record FileGlob(string Pattern, string? NameFilter, IReadOnlyList<InputFile> Files);

/// <summary>
/// Names any of an input's files by few globs. A view takes one glob, whose braces work within a level, not round whole paths.
/// </summary>
/// <remarks>
/// So a glob lists the wanted names at each level, down to the first level at which it matches no other file. Of
/// lake/day=1…3/site=a…b/0.parquet, the first two days are lake/{day=1,day=2}, and site a is lake/{day=1,day=2,day=3}/site=a.
/// Where no one glob will do, the folders that are wanted whole are taken apart from the rest, or else each is by itself.
/// </remarks>
internal sealed class FileGlobs
{
    private readonly InputPath input;
    private readonly string? nameFilter;
    private readonly IReadOnlyList<InputFile> found;
    private readonly string[] inputLevels;

    // Each file's names below the input's root; null if a path or the input's own pattern cannot be cut into levels.
    private readonly Dictionary<InputFile, string[]>? levels;

    /// <summary><paramref name="found"/> is every file, data or not, that Spark finds by the input and the filter.</summary>
    public FileGlobs(InputPath input, string? nameFilter, IReadOnlyList<InputFile> found)
    {
        (this.input, this.nameFilter, this.found) = (input, nameFilter, found);
        inputLevels = input.Pattern[InputPath.Escape(input.Root).Length..].Split('/', StringSplitOptions.RemoveEmptyEntries);
        bool bracesSpanLevels = inputLevels.Any(level => level.Count('{') != level.Count('}'));
        string above = input.Root + "/";
        if (!bracesSpanLevels && found.All(file => file.Path.StartsWith(above, StringComparison.Ordinal)))
            levels = found.ToDictionary(file => file, file => file.Path[above.Length..].Split('/'));
    }

    /// <summary>Globs that between them match each of the files once, and no other.</summary>
    /// <param name="files">Some of the files found.</param>
    /// <param name="downToFiles">Whether to name no bare folder, for a source that can be given no options.</param>
    public IEnumerable<FileGlob> Of(IReadOnlyList<InputFile> files, bool downToFiles = false)
    {
        if (files.Count > 1 && files.Count == found.Count && !downToFiles)
            return [new(input.Pattern, nameFilter, files)];
        if (files.Count > 1 && levels is not null)
            return Cover(files, found, 0, downToFiles);
        return files.GroupBy(file => InputPath.FolderOf(file.Path)).Select(folder =>
            new FileGlob(InputPath.OneOf(folder.Key, folder.Select(file => InputPath.NameOf(file.Path))), null, [.. folder]));
    }

    // The wanted files, and all those near them, share their names above this level.
    private IEnumerable<FileGlob> Cover(
        IReadOnlyList<InputFile> wanted, IReadOnlyList<InputFile> near, int level, bool downToFiles)
    {
        if (OneGlob(wanted, near, downToFiles) is { } pattern)
            return [new(pattern, nameFilter, wanted)];
        ILookup<string, InputFile> wantedIn = wanted.ToLookup(NameAtLevel), nearIn = near.ToLookup(NameAtLevel);
        ILookup<bool, InputFile> wholeOrNot = wanted.ToLookup(file => IsWhole(NameAtLevel(file)));
        return wholeOrNot.Count == 2
            ? wholeOrNot.SelectMany(some => Cover([.. some], near, level, downToFiles))
            : wantedIn.SelectMany(entry => Cover([.. entry], [.. nearIn[entry.Key]], level + 1, downToFiles));

        bool IsWhole(string name) => wantedIn[name].Count() == nearIn[name].Count();

        string NameAtLevel(InputFile file) => levels![file][level];
    }

    private string? OneGlob(IReadOnlyList<InputFile> wanted, IReadOnlyList<InputFile> near, bool downToFiles)
    {
        List<string[]> paths = [.. wanted.Select(file => levels![file])], matched = [.. near.Select(file => levels![file])];
        List<string> pattern = [InputPath.Escape(input.Root)];
        int shallowest = paths.Min(path => path.Length), deepest = paths.Max(path => path.Length);
        for (int level = 0; level < shallowest; level++)
        {
            string[] names = [.. paths.Select(path => path[level]).Distinct()];
            HashSet<string> named = [.. names];
            matched.RemoveAll(path => path.Length <= level || !named.Contains(path[level]));
            pattern.Add(InputPath.OneOf("", names));
            if (matched.Count == wanted.Count && (!downToFiles || level == deepest - 1))
                return string.Join('/', pattern.Concat(inputLevels.Skip(level + 1)));
        }

        return null;
    }
}
