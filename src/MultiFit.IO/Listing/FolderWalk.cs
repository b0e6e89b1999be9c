using MultiFit.Tables.Paths;

namespace MultiFit.IO.Listing;

/// <summary>Finds the files of one folder or pattern, passing over those that Spark would.</summary>
internal sealed class FolderWalk(LakeTables tables, CancellationToken cancellation)
{
    private const int DeepestFolder = 64;

    private readonly HashSet<string> visited = [];

    /// <summary>Files that a pattern named itself.</summary>
    public List<InputFile> Matched { get; } = [];

    /// <summary>Files that lie in the folders found, which need not all be data.</summary>
    public List<InputFile> InFolders { get; } = [];

    /// <summary>The full path, or that of the target if the entry is a link.</summary>
    public static string Identity(FileSystemInfo entry) =>
        Path.TrimEndingDirectorySeparator((entry.LinkTarget is null ? entry : entry.ResolveLinkTarget(returnFinalTarget: true)!).FullName);

    /// <summary>A file whose path begins with <paramref name="root"/>, the part that the user wrote out.</summary>
    public static InputFile Describe(string path, string root)
    {
        var info = new FileInfo(Identity(new FileInfo(path)));
        return new(path)
        {
            Length = info.Exists ? info.Length : 0,
            LastWriteTimeUtc = info.LastWriteTimeUtc,
            Partitions = HivePath.PartitionsOf(Path.GetDirectoryName(path[root.Length..])),
            OuterPartitions = HivePath.PartitionsOf(root),
        };
    }

    public void AddFolder(string folder, string root, int depth = 0)
    {
        if (depth > DeepestFolder)
            throw new InputException($"{root} has folders more than {DeepestFolder} deep. Does a link lead back to its own folder?");
        if (!visited.Add(Identity(new DirectoryInfo(folder))))
            return;
        tables.RefuseFolder(folder);
        foreach (string name in Names(folder).Where(name => !HivePath.IsHidden(name)))
        {
            string path = Path.Join(folder, name);
            if (Directory.Exists(path))
            {
                AddFolder(path, root, depth + 1);
                continue;
            }

            tables.RefuseFile(path);
            InFolders.Add(Describe(path, root));
        }
    }

    /// <summary>Adds what a pattern matches, and says if anything does.</summary>
    public bool AddMatches(string pattern)
    {
        int before = Matched.Count + visited.Count;
        string root = pattern[..(pattern.AsSpan(0, Glob.FirstSpecial(pattern)).LastIndexOfAny('/', Path.DirectorySeparatorChar) + 1)];
        foreach (string choice in Glob.Alternatives(pattern[root.Length..]))
            Match(root, choice.Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries), root, 0);
        return Matched.Count + visited.Count > before;
    }

    private void Match(string path, ReadOnlySpan<string> rest, string root, int depth)
    {
        bool isFolder = path.Length == 0 || Directory.Exists(path);
        if (isFolder && (rest.IsEmpty || rest is ["**"]))
        {
            AddFolder(path.Length == 0 ? "." : path, root);
        }
        else if (rest.IsEmpty && File.Exists(path))
        {
            tables.RefuseFile(path);
            Matched.Add(Describe(path, root));
        }
        else if (isFolder && (!Glob.IsPattern(rest[0]) || Path.Exists(Path.Join(path, rest[0]))))
        {
            Match(Path.Join(path, rest[0]), rest[1..], root, depth);
        }
        else if (isFolder && depth < DeepestFolder)
        {
            bool anyDepth = rest[0] == "**";
            if (anyDepth)
                Match(path, rest[1..], root, depth);
            foreach (string name in Names(path.Length == 0 ? "." : path))
            {
                bool shown = !HivePath.IsHidden(name) || name[0] == rest[0][0];
                if (shown && (anyDepth ? new DirectoryInfo(Path.Join(path, name)).LinkTarget is null : Glob.Matches(rest[0], name)))
                    Match(Path.Join(path, name), anyDepth ? rest : rest[1..], root, depth + 1);
            }
        }
    }

    private List<string> Names(string folder)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return [.. Directory.EnumerateFileSystemEntries(folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException($"The folder {folder} cannot be listed: permission is denied.", error);
        }
    }
}
