using System.Text.RegularExpressions;

namespace MultiFit.Spark.StandIn;

/// <summary>Finds local files as Spark does: a path is a glob, and hidden names are passed over below what it matched.</summary>
internal sealed partial class HadoopFiles(string folder)
{
    public static string UriOf(string file) =>
        "file://" + Unsafe().Replace(file, character => $"%{(int)character.Value[0]:X2}");

    /// <summary>Hadoop takes what comes before a colon for a scheme, when it makes the name of a file's checksum.</summary>
    public static string? FaultOfOpening(string file) => FaultOfName($".{Path.GetFileName(file)}.crc");

    public string Resolve(string path)
    {
        if (path.StartsWith("file:", StringComparison.Ordinal))
            return Path.GetFullPath("/" + path[5..].TrimStart('/'));
        return path.Contains(":/", StringComparison.Ordinal)
            ? throw new NotSupportedException($"No FileSystem for scheme \"{path.Split(':')[0]}\"")
            : Path.GetFullPath(path, folder);
    }

    public List<string> List(string pattern, bool recursive)
    {
        List<string> roots = ["/"];
        foreach (string part in Resolve(pattern).Split('/', StringSplitOptions.RemoveEmptyEntries))
            roots = [.. roots.Where(Directory.Exists).SelectMany(root => Matches(root, part))];
        if (roots.Count == 0)
            throw new InvalidOperationException($"[PATH_NOT_FOUND] Path does not exist: file:{Resolve(pattern)}.");
        IEnumerable<string> leaves = roots.SelectMany(root => Leaves(root, recursive));
        return [.. leaves.Where(file => !IsHidden(file)).Order(StringComparer.Ordinal)];
    }

    public static Regex Glob(string glob)
    {
        int braces = 0;
        return new Regex("^" + GlobToken().Replace(glob, token => token.Value switch
        {
            "*" => ".*",
            "?" => ".",
            "{" when ++braces > 0 => "(",
            "," when braces > 0 => "|",
            "}" when braces-- > 0 => ")",
            ['[', '!', .. var rest] => "[^" + rest,
            ['[', _, ..] => token.Value,
            _ => Regex.Escape(token.Value[^1..]),
        }) + "$");
    }

    private static IEnumerable<string> Matches(string root, string part)
    {
        if (!part.Any("*?[{\\".Contains))
            return Path.Exists(Path.Combine(root, part)) ? [Path.Combine(root, part)] : [];
        Regex glob = Glob(part);
        string[] entries = Directory.GetFileSystemEntries(root);
        return entries.Select(entry => FaultOfName(Path.GetFileName(entry))).OfType<string>().FirstOrDefault() is { } fault
            ? throw new InvalidOperationException(fault)
            : entries.Where(entry => glob.IsMatch(Path.GetFileName(entry)));
    }

    private static string? FaultOfName(string name) =>
        name.Contains(':') ? $"java.net.URISyntaxException: Relative path in absolute URI: {name}" : null;

    // Without recursiveFileLookup, Spark silently ignores any folder that is not a partition.
    private static IEnumerable<string> Leaves(string root, bool recursive) => File.Exists(root)
        ? [root]
        : Directory.EnumerateFileSystemEntries(root)
            .Where(entry => !IsHidden(entry) && (recursive || File.Exists(entry) || Path.GetFileName(entry).Contains('=')))
            .SelectMany(entry => Leaves(entry, recursive));

    private static bool IsHidden(string path) => HiddenName().IsMatch(Path.GetFileName(path));

    [GeneratedRegex(@"^\.|^_[^=]*$|\._COPYING_$")]
    private static partial Regex HiddenName();

    [GeneratedRegex(@"\\.|\[[^\]]+\]|.", RegexOptions.Singleline)]
    private static partial Regex GlobToken();

    [GeneratedRegex(@"[\0- %#?\[\]{}""<>\\^`|]")]
    private static partial Regex Unsafe();
}
