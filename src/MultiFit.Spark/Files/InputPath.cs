using System.Buffers;

namespace MultiFit.Spark.Files;

/// <summary>An input as Spark must be told it. To Spark every path is a glob, and a relative one starts from the server's folder.</summary>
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

    /// <summary>The same, with files of one folder merged into one glob: a shell may have expanded a pattern into thousands.</summary>
    public static IEnumerable<InputPath> Of(IEnumerable<string> inputs, Func<string, bool> isFileName) => inputs
        .Select(Of)
        .DistinctBy(input => (input.Pattern, input.NameFilter))
        .Index()
        .GroupBy(each => SharedFolder(each.Item, isFileName) is { } folder ? (folder, Alone: -1) : (folder: "", Alone: each.Index), each => each.Item)
        .SelectMany(group => group.Count() < FewestToMerge ? group.AsEnumerable() : [Merge(group.Key.folder, [.. group])]);

    public static InputPath Of(string input)
    {
        if (input is "-" or "")
            throw new InputException("Spark cannot read standard input or an empty path. Put the data in a file that the cluster can reach.");
        bool local = !HasScheme(input);
        if (local && Path.Exists(input))
            return new(input, Escape(Absolute(input)), Absolute(input));

        string pattern = input.Length > 1 ? input.TrimEnd('/') : input;
        string? filter = null;
        if (("/" + pattern).Split("/**") is [var above, var below, .. var more])
        {
            if (more.Length > 0 || below.LastIndexOf('/') > 0)
                throw new InputException($"{input}: on Spark, ** can only come last or just before the files' name, as in lake/**/*.parquet.");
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
    public static bool IsOnThisMachine(string input) => HasScheme(input)
        ? input.StartsWith("file:", StringComparison.Ordinal)
        : !input.StartsWith("/Volumes/", StringComparison.Ordinal);

    public static string Escape(string path) => string.Concat(path.Select(c => c is '*' or '?' or '[' or ']' or '{' or '}' or '\\' ? $"\\{c}" : $"{c}"));

    /// <summary>A glob for some of a folder's entries.</summary>
    public static string OneOf(string folder, IEnumerable<string> names)
    {
        string choices = string.Join(',', names.Select(name => Escape(name).Replace(",", "\\,", StringComparison.Ordinal)));
        return folder.Length == 0 ? $"{{{choices}}}" : $"{Escape(folder)}/{{{choices}}}";
    }

    public static string FolderOf(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];

    public static string NameOf(string path) => path[(path.LastIndexOf('/') + 1)..];

    // One letter before the colon is a Windows drive.
    private static bool HasScheme(string input) => input.IndexOf(":/", StringComparison.Ordinal) >= 2;

    private static string Absolute(string path) =>
        Path.TrimEndingDirectorySeparator(path.StartsWith('/') && OperatingSystem.IsWindows() ? path : Path.GetFullPath(path))
            .Replace(Path.DirectorySeparatorChar, '/');

    private static string? SharedFolder(InputPath input, Func<string, bool> isFileName) =>
        input.IsLiteral && isFileName(input.Root) && FolderOf(input.Root) is { Length: > 0 } folder ? folder : null;

    private static InputPath Merge(string folder, InputPath[] files) =>
        new($"{files[0].Given} and {files.Length - 1} more", OneOf(folder, files.Select(file => NameOf(file.Root))), folder)
        {
            Required = [.. files.Select(file => file.Root)],
        };
}
