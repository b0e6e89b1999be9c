using System.Buffers;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Files;

/// <summary>
/// An input as Spark must be told it. Every path is a glob, and a relative one starts from the server's folder.
/// </summary>
/// <param name="Given">What the user wrote, for messages.</param>
/// <param name="Pattern">The glob.</param>
/// <param name="Root">The literal path before the first wildcard, or all of it.</param>
internal sealed record InputPath(string Given, string Pattern, string Root)
{
    private const int FewestToMerge = 4;
    private static readonly SearchValues<char> Wildcards = SearchValues.Create("*?[{\\");

    /// <summary>What a file's name must match, when the input ends in **/NAME.</summary>
    public string? NameFilter { get; init; }

    /// <summary>Files that the user named one by one. Spark would pass over one that is missing from a glob.</summary>
    public IReadOnlyList<string> Required { get; init; } = [];

    public bool IsLiteral => NameFilter is null && Pattern == Escape(Root);

    /// <summary>
    /// The inputs, with files of one folder merged into one glob: a shell may have made thousands of a pattern.
    /// </summary>
    public static IEnumerable<InputPath> Of(IEnumerable<string> inputs, Func<string, bool> isFileName)
    {
        IEnumerable<InputPath> distinct = inputs.Select(Of).DistinctBy(input => (input.Pattern, input.NameFilter));
        foreach (var group in distinct.GroupBy(input => (object?)SharedFolder(input, isFileName) ?? input))
        {
            InputPath[] together = [.. group];
            foreach (InputPath input in together.Length < FewestToMerge ? together : [Merge(together)])
                yield return input;
        }
    }

    public static InputPath Of(string input)
    {
        if (input is "-" or "")
        {
            throw new InputException(
                "Spark cannot read standard input or an empty path. Put the data in a file that the cluster can reach.");
        }

        bool local = !LakeUri.Is(input);
        if (local && Path.Exists(input))
            return new(input, Escape(Absolute(input)), Absolute(input));

        string pattern = input.Length > 1 ? input.TrimEnd('/') : input;
        string? filter = null;
        if (("/" + pattern).Split("/**") is [var above, var below, .. var more])
        {
            if (more.Length > 0 || below.LastIndexOf('/') > 0)
            {
                throw new InputException(
                    $"{input}: on Spark, ** can only come last or just before the files' name, as in lake/**/*.parquet.");
            }

            (pattern, filter) = (above.Length == 0 ? "." : above[1..], below.StartsWith('/') ? below[1..] : "*" + below);
        }

        int wild = pattern.AsSpan().IndexOfAny(Wildcards);
        string root = wild < 0 ? pattern : FolderOf(pattern[..wild]);
        string rest = pattern[root.Length..], start = root.Length == 0 && !rest.StartsWith('/') ? "." : root;

        // What is here is what the user means, and a server on this machine has another working folder.
        if (local && Directory.Exists(start))
            (root, rest) = (Absolute(start), root == start ? rest : "/" + rest);
        return new(input, Escape(root) + rest, root) { NameFilter = filter };
    }

    /// <summary>Whether reading the input again costs no more than reading a cache of it.</summary>
    public static bool IsOnThisMachine(string input) => LakeUri.Is(input)
        ? input.StartsWith("file:", StringComparison.Ordinal)
        : !input.StartsWith("/Volumes/", StringComparison.Ordinal);

    public static string Escape(string path) =>
        string.Concat(path.Select(c => c is '*' or '?' or '[' or ']' or '{' or '}' or '\\' ? $"\\{c}" : $"{c}"));

    /// <summary>A glob for some of a folder's entries.</summary>
    public static string OneOf(string folder, IEnumerable<string> names)
    {
        string[] escaped = [.. names.Select(Escape)];
        string choice = escaped is [var only]
            ? only
            : $"{{{string.Join(',', escaped.Select(name => name.Replace(",", "\\,", StringComparison.Ordinal)))}}}";
        return folder.Length == 0 ? choice : $"{Escape(folder)}/{choice}";
    }

    public static string FolderOf(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];

    public static string NameOf(string path) => path[(path.LastIndexOf('/') + 1)..];

    /// <summary>The names of the folders between the root and one of the input's files.</summary>
    public string[] FoldersAbove(InputFile file)
    {
        string below = file.Path[file.Path.AsSpan().CommonPrefixLength(Root)..];
        return [.. below.Split('/', StringSplitOptions.RemoveEmptyEntries).SkipLast(1)];
    }

    private static string Absolute(string path) =>
        Path.TrimEndingDirectorySeparator(path.StartsWith('/') && OperatingSystem.IsWindows() ? path : Path.GetFullPath(path))
            .Replace(Path.DirectorySeparatorChar, '/');

    private static string? SharedFolder(InputPath input, Func<string, bool> isFileName) =>
        input.IsLiteral && isFileName(input.Root) && FolderOf(input.Root) is { Length: > 0 } folder ? folder : null;

    private static InputPath Merge(InputPath[] files)
    {
        string folder = FolderOf(files[0].Root), pattern = OneOf(folder, files.Select(file => NameOf(file.Root)));
        return new($"{files[0].Given} and {files.Length - 1} more", pattern, folder)
        {
            Required = [.. files.Select(file => file.Root)],
        };
    }
}
