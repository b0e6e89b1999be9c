using System.Runtime.InteropServices;
using MultiFit.Tables.Paths;

namespace MultiFit.IO.Storage;

/// <summary>
/// What a file or folder is, whatever path, link or mount leads to it. Windows has only the path with its links followed.
/// </summary>
internal readonly partial record struct FileIdentity(long Device, long Number, string? WindowsPath)
{
    private const int MostLinks = 40;
    private const int TypeBits = 0xF000, Folder = 0x4000, Regular = 0x8000;

    /// <summary>Null if nothing is there.</summary>
    public static FileIdentity? Of(string path)
    {
        if (OperatingSystem.IsWindows())
            return Path.Exists(path) ? new FileIdentity(0, 0, RealPath(path).ToUpperInvariant()) : null;
        return AsUnixFinds(Path.GetFullPath(path));
    }

    /// <summary>
    /// Whether other programs find another file at this path. To .NET link/.. is the folder that holds the link, and to Unix the
    /// one that holds its target.
    /// </summary>
    public static bool HasTwoReadings(string path) => !OperatingSystem.IsWindows()
        && Glob.NamesIn(path).Contains("..") && AsUnixFinds(path) is { } found && found != Of(path);

    /// <summary>
    /// Whether the path is a pipe, a device or one of the process's own streams: something to write into, never to replace.
    /// </summary>
    public static bool IsStream(string path)
    {
        string full = Path.GetFullPath(path);
        if (OperatingSystem.IsWindows())
            return full.StartsWith(@"\\.\", StringComparison.Ordinal);
        if (full is "/dev/stdout" or "/dev/stderr" || Path.GetDirectoryName(full) is "/dev/fd" or "/proc/self/fd")
            return true;
        return Stat(full, out Status status) == 0 && (status.Mode & TypeBits) is not (Folder or Regular);
    }

    /// <summary>The full path with every link followed, also where its end does not exist yet.</summary>
    public static string RealPath(string path)
    {
        string full = Path.GetFullPath(path), real = Path.GetPathRoot(full)!;
        var ahead = new Stack<string>(NamesIn(full).Reverse());
        int links = 0;
        while (ahead.TryPop(out string? name))
        {
            string next = Path.TrimEndingDirectorySeparator(Path.GetFullPath(Path.Join(real, name)));
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
                continue;
            }

            if (++links > MostLinks)
                throw new InputException($"The links in '{path}' lead round in a circle.");
            real = Path.IsPathRooted(target) ? Path.GetPathRoot(target)! : real;
            foreach (string step in NamesIn(target).Reverse())
                ahead.Push(step);
        }

        return real;
    }

    private static FileIdentity? AsUnixFinds(string path) =>
        Stat(path, out Status status) == 0 ? new FileIdentity(status.Device, status.Number, null) : null;

    private static string[] NamesIn(string path) => Glob.NamesIn(path[Path.GetPathRoot(path.AsSpan()).Length..]);

    // .NET has no public stat. This is the runtime's own, whose layout is the same on every Unix and processor, unlike libc's.
    [LibraryImport("libSystem.Native", EntryPoint = "SystemNative_Stat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Stat(string path, out Status status);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private readonly struct Status
    {
        [FieldOffset(4)]
        public readonly int Mode;

        [FieldOffset(88)]
        public readonly long Device;

        [FieldOffset(104)]
        public readonly long Number;
    }
}
