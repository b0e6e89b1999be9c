namespace MultiFit.IO.Storage;

/// <summary>
/// A file that appears whole or not at all. It is written under a hidden name, and renamed by <see cref="Commit"/>.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private const int BufferSize = 1 << 16;
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;

    private readonly string path;
    private readonly string target;
    private readonly PendingPath? pending;

    private AtomicFile(string path)
    {
        this.path = path;

        // Renaming over a device or a pipe would replace it, and over a link would leave the link's target as it was.
        bool isStream = FileIdentity.IsStream(path);
        target = isStream ? Path.GetFullPath(path) : FileIdentity.RealPath(path);
        pending = isStream ? null : new PendingPath(Path.GetDirectoryName(target)!);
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
        AtomicFile file = PendingPath.Naming(path, () => new AtomicFile(path));
        try
        {
            PendingPath.Naming(path, () => file.Fill(write));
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
        string? folder = Path.GetFullPath(path);
        while ((folder = Path.GetDirectoryName(folder)) is not null)
        {
            if (File.Exists(folder))
                throw new InputException($"Cannot write '{path}': '{folder}' is a file, not a folder.");
        }
    }

    /// <summary>Creates a file and its folders, and has it on the disk before returning, so that a full disk shows now.</summary>
    public static void Fill(string path, string? replaced, Action<Stream> write)
    {
        using FileStream stream = Create(path, replaced);
        write(stream);
        if (stream.CanWrite)
            stream.Flush(flushToDisk: true);
    }

    /// <summary>A file that takes the mode of the one it will replace, before it holds anything.</summary>
    public static FileStream Create(string path, string? replaced)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, Shared, BufferSize);
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(replaced))
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(replaced));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Mounted object stores have one mode for all files.
        }

        return stream;
    }

    /// <summary>Opens a pipe or a device. Behind /dev/stdout there may be a file, which keeps what it holds.</summary>
    public static FileStream OpenStream(string path) =>
        new(path, FileMode.Append, FileAccess.Write, Shared, BufferSize);

    public void Commit()
    {
        if (pending is not null)
            PendingPath.Naming(path, () => PendingPath.Uninterrupted(() => File.Move(pending.Path, target, overwrite: true)));
    }

    public void Dispose() => pending?.Dispose();

    private void Fill(Action<Stream> write)
    {
        if (pending is not null)
        {
            Fill(pending.Path, target, write);
            return;
        }

        using FileStream stream = OpenStream(target);
        write(stream);
    }
}
