using MultiFit.IO.Storage;
using MultiFit.Tables.Paths;

namespace MultiFit.IO.Listing;

/// <summary>Finds the files of one folder or pattern, passing over those that Spark would.</summary>
/// <param name="tables">Refuses the folders of table formats; null to list those too.</param>
/// <param name="cancellation">Stops the walk.</param>
internal sealed class FolderWalk(LakeTables? tables, CancellationToken cancellation)
{
    /// <summary>Marks a folder that convert wrote inside its own input, whose rows would otherwise be read twice.</summary>
    public const string CopyMarker = ".multifit-copy";

    private const int DeepestFolder = 64;

    private readonly HashSet<string> visited = [];
    private readonly SortedSet<string> copies = new(StringComparer.Ordinal);

    /// <summary>The folders whose files were all taken, with their links followed.</summary>
    public IReadOnlySet<string> Folders => visited;

    /// <summary>Files that a pattern named itself.</summary>
    public List<InputFile> Matched { get; } = [];

    /// <summary>Files that lie in the folders found, which need not all be data.</summary>
    public List<InputFile> InFolders { get; } = [];

    /// <summary>A file whose path begins with <paramref name="root"/>, the part that the user wrote out.</summary>
    public static InputFile Describe(string path, string root)
    {
        var info = new FileInfo(path);
        info = info.LinkTarget is null ? info : new FileInfo(FileIdentity.RealPath(path));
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
            throw new InputException($"{root} has folders over {DeepestFolder} deep. Does a link lead back to its own folder?");
        if (PassesOverAsCopy(folder, root) || !visited.Add(FileIdentity.RealPath(folder)))
            return;
        tables?.RefuseFolder(folder);
        foreach (string name in Names(folder).Where(name => !HivePath.IsHidden(name)))
        {
            string path = Path.Join(folder, name);
            if (Directory.Exists(path))
            {
                AddFolder(path, root, depth + 1);
                continue;
            }

            tables?.RefuseFile(path);
            InFolders.Add(Describe(path, root));
        }
    }

    /// <summary>Adds what a pattern matches, and says if anything does.</summary>
    public bool AddMatches(string pattern)
    {
        int before = Matched.Count + visited.Count;
        string root = Glob.RootOf(pattern);
        foreach (string choice in Glob.Alternatives(pattern[root.Length..]))
            Match(root, Glob.NamesIn(choice), root, 0);
        return Matched.Count + visited.Count > before;
    }

    /// <summary>Forgets the results and checkpoints that were found below the input.</summary>
    public void PassOverOwnOutput(string input, List<string> warnings)
    {
        string root = Directory.Exists(input) ? input : Glob.RootOf(input);
        HashSet<InputFile> ours = OwnOutput.Among([.. Matched, .. InFolders], root, warnings);
        Matched.RemoveAll(ours.Contains);
        InFolders.RemoveAll(ours.Contains);
        if (copies.Count > 0)
        {
            warnings.Add($"Passed over as the copy that convert made of the files around it: {InputFile.Few([.. copies])}. "
                + $"To read it with them, name it, or delete its {CopyMarker}.");
        }
    }

    private bool PassesOverAsCopy(string folder, string root)
    {
        bool isCopy = folder != root && File.Exists(Path.Join(folder, CopyMarker));
        if (isCopy)
            copies.Add(folder);
        return isCopy;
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
            tables?.RefuseFile(path);
            Matched.Add(Describe(path, root));
        }
        else if (isFolder && (!Glob.IsPattern(rest[0]) || Path.Exists(Path.Join(path, rest[0]))))
        {
            Match(Path.Join(path, rest[0]), rest[1..], root, depth);
        }
        else if (isFolder && depth < DeepestFolder && !PassesOverAsCopy(path, root))
        {
            bool anyDepth = rest[0] == "**";
            if (anyDepth)
                Match(path, rest[1..], root, depth);
            foreach (string name in Names(path.Length == 0 ? "." : path))
            {
                bool shown = !HivePath.IsHidden(name) || name[0] == rest[0][0];
                string inner = Path.Join(path, name);
                if (shown && (anyDepth ? new DirectoryInfo(inner).LinkTarget is null : Glob.Matches(rest[0], name)))
                    Match(inner, anyDepth ? rest : rest[1..], root, depth + 1);
            }
        }
    }

    private List<string> Names(string folder)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            IEnumerable<string> names = Directory.EnumerateFileSystemEntries(folder).Select(path => Path.GetFileName(path));
            return [.. names.Order(StringComparer.Ordinal)];
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException($"The folder {folder} cannot be listed: permission is denied.", error);
        }
    }
}
