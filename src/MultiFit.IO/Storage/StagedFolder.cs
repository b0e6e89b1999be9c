using System.Diagnostics;
using MultiFit.Tables.Paths;

namespace MultiFit.IO.Storage;

/// <summary>
/// An output folder whose files appear together, with _SUCCESS last. That marker lists them, and a later run replaces them all.
/// Any other file is left alone, and one that is in the way is an error unless it may be overwritten.
/// </summary>
internal sealed class StagedFolder : IDisposable
{
    private const string Success = HivePath.Success;
    private const string Heading = "multifit output, format 1";

    // While files are being swapped the list lives here, so that a run killed just then leaves no _SUCCESS and nothing unowned.
    private const string Unfinished = ".multifit-unfinished";
    private const string LockFile = ".multifit-lock";

    private readonly string path;
    private readonly string folder;
    private readonly bool overwrite;
    private readonly PendingPath staging;
    private readonly List<string> names = [];

    public StagedFolder(string path, bool overwrite)
    {
        Check(path);
        (this.path, this.overwrite) = (path, overwrite);
        folder = FileIdentity.RealPath(path);

        // An existing folder may be a mount of its own, and files cannot be renamed into it from outside.
        string home = Directory.Exists(folder) ? folder : Path.GetDirectoryName(folder)!;
        staging = PendingPath.Naming(path, () => new PendingPath(home));
    }

    /// <summary>Refuses a path that cannot be a folder, before any long work is done for it.</summary>
    public static void Check(string path)
    {
        AtomicFile.CheckAncestors(path);
        if (File.Exists(Path.TrimEndingDirectorySeparator(path)))
            throw new InputException($"'{path}' is a file, and a folder is needed.");
    }

    /// <summary>
    /// Looks at an existing folder while no other run is swapping files in, given the names that its marker lists.
    /// </summary>
    public static void Examine(string path, Action<IReadOnlySet<string>> look) => PendingPath.Naming(path, () =>
    {
        using FileStream held = TakeLock(path);
        look(OurFiles(path));
    });

    /// <summary>Whether a file is one of those that its folder's marker lists.</summary>
    public static bool IsListed(string file) =>
        PendingPath.Naming(file, () => OurFiles(Path.GetDirectoryName(file)!).Contains(Path.GetFileName(file)));

    public static bool IsMarker(string name) => name is Success or Unfinished;

    /// <summary>Writes a file that is not shown yet. Its name may have folders, with forward slashes.</summary>
    public void Write(string name, Action<Stream> write) =>
        PendingPath.Naming(Path.Combine(path, name), () => AtomicFile.Fill(Add(name), Path.Combine(folder, name), write));

    public void Commit() => PendingPath.Naming(path, () =>
    {
        WriteList(Path.Combine(staging.Path, Success), names);
        bool moved = false;
        PendingPath.Uninterrupted(() => moved = TryMoveWhole());
        if (moved)
            return;
        using FileStream held = TakeLock(folder);
        PendingPath.Uninterrupted(Swap);
    });

    public void Dispose() => staging.Dispose();

    private static void WriteList(string file, IEnumerable<string> names) => AtomicFile.Fill(file, null, stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        writer.Write(string.Concat(names.Prepend(Heading).Select(line => line + "\n")));
    });

    private static bool IsInside(string name) =>
        name.Length > 0
        && !Path.IsPathRooted(name)
        && !name.AsSpan().ContainsAny("\n\r\\\0")
        && !name.Split('/').Contains("..");

    private static HashSet<string> OurFiles(string folder)
    {
        var ours = new HashSet<string>(StringComparer.Ordinal);
        foreach (string list in (string[])[Success, Unfinished])
        {
            string file = Path.Combine(folder, list);
            if (File.Exists(file) && File.ReadLines(file).FirstOrDefault() == Heading)
                ours.UnionWith(File.ReadLines(file).Skip(1).Where(IsInside).Append(list));
        }

        return ours;
    }

    private static FileStream TakeLock(string folder)
    {
        string file = Path.Combine(folder, LockFile);
        var waiting = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                return new(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException) when (waiting.Elapsed.TotalSeconds < (File.Exists(file) ? 60 : 0.2))
            {
                // Another run is swapping its files in, or has just finished.
                Thread.Sleep(20);
            }
        }
    }

    private string Add(string name)
    {
        if (!IsInside(name))
            throw new ArgumentException($"'{name}' is not a path inside the folder.", nameof(name));
        lock (names)
            names.Add(name);
        return Path.Combine(staging.Path, name);
    }

    private bool TryMoveWhole()
    {
        try
        {
            if (Directory.Exists(folder))
                return false;
            Directory.Move(staging.Path, folder);
            return true;
        }
        catch (IOException) when (Directory.Exists(folder))
        {
            // Another run got there first.
            return false;
        }
    }

    private void Swap()
    {
        HashSet<string> ours = OurFiles(folder);
        foreach (string name in names.Append(Success).Where(name => Path.Exists(Path.Combine(folder, name))))
        {
            if (ours.Add(name) && !overwrite)
                throw new InputException($"'{Path.Combine(path, name)}' appeared during the run, and was left alone.");
        }

        ours.Remove(Unfinished);
        string earlier = Path.Combine(staging.Path, ".earlier"), unfinished = Path.Combine(folder, Unfinished);
        bool wasUnfinished = File.Exists(unfinished);
        WriteList(Path.Combine(staging.Path, Unfinished), ours.Union(names).Where(name => name != Success));
        File.Move(Path.Combine(staging.Path, Unfinished), unfinished, overwrite: true);

        var done = new Stack<(string From, string To)>();
        try
        {
            foreach (string name in ours.Where(name => File.Exists(Path.Combine(folder, name))).OrderBy(name => name != Success))
                Move(folder, earlier, name);
            foreach (string name in names.Append(Success))
                Move(staging.Path, folder, name);
        }
        catch
        {
            foreach ((string from, string to) in done)
                File.Move(to, from);
            if (!wasUnfinished)
                File.Delete(unfinished);
            throw;
        }

        File.Delete(unfinished);
        foreach (string name in ours)
            RemoveEmptyFolders(Path.GetDirectoryName(name));

        void Move(string fromFolder, string toFolder, string name)
        {
            (string from, string to) = (Path.Combine(fromFolder, name), Path.Combine(toFolder, name));
            Directory.CreateDirectory(Path.GetDirectoryName(to)!);
            File.Move(from, to);
            done.Push((from, to));
        }
    }

    private void RemoveEmptyFolders(string? relative)
    {
        for (; !string.IsNullOrEmpty(relative); relative = Path.GetDirectoryName(relative))
        {
            string inner = Path.Combine(folder, relative);
            if (Directory.Exists(inner) && !Directory.EnumerateFileSystemEntries(inner).Any())
                Directory.Delete(inner);
        }
    }
}
