namespace MultiFit.IO.Storage;

/// <summary>A file that appears whole or not at all. It is written under a hidden name, and renamed by <see cref="Commit"/>.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string path;
    private readonly string target;
    private readonly PendingPath? pending;

    private AtomicFile(string path)
    {
        this.path = path;
        target = Path.GetFullPath(path);
        if (!IsDevice(target) && new FileInfo(target).LinkTarget is not null)
            target = File.ResolveLinkTarget(target, returnFinalTarget: true)!.FullName;

        // Renaming over a device or a pipe would replace it.
        if (!IsDevice(target))
            pending = new PendingPath(Path.GetDirectoryName(target)!);
    }

    public static void Write(string path, Action<Stream> write)
    {
        using AtomicFile file = Prepare(path, write);
        file.Commit();
    }

    /// <summary>Writes the file but does not show it yet.</summary>
    public static AtomicFile Prepare(string path, Action<Stream> write)
    {
        Check(path);
        var file = new AtomicFile(path);
        try
        {
            PendingPath.Naming(path, () => Fill(file.pending?.Path ?? file.target, file.pending is null ? FileMode.Open : FileMode.CreateNew, write));
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Refuses a path that cannot be a file, before any long work is done for it.</summary>
    public static void Check(string path)
    {
        CheckAncestors(path);
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new InputException($"'{path}' is a folder, and a file name is needed.");
    }

    public static void CheckAncestors(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
            throw new InputException("An output path is empty or holds a null character.");
        for (string? folder = Path.GetDirectoryName(Path.GetFullPath(path)); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (File.Exists(folder))
                throw new InputException($"Cannot write '{path}': '{folder}' is a file, not a folder.");
        }
    }

    /// <summary>Creates a file and its folders, and has it on the disk before returning, so that a full disk shows now.</summary>
    public static void Fill(string path, FileMode mode, Action<Stream> write)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var stream = new FileStream(path, mode, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
        write(stream);
        if (stream.CanWrite)
            stream.Flush(flushToDisk: mode != FileMode.Open);
    }

    public void Commit()
    {
        if (pending is not null)
            PendingPath.Naming(path, () => PendingPath.Uninterrupted(() => File.Move(pending.Path, target, overwrite: true)));
    }

    public void Dispose() => pending?.Dispose();

    private static bool IsDevice(string fullPath) =>
        Path.GetDirectoryName(fullPath) is "/dev" or "/dev/fd" || fullPath.StartsWith("/proc/", StringComparison.Ordinal);
}
