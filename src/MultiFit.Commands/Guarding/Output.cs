using MultiFit.Tables.Paths;

namespace MultiFit.Commands.Guarding;

/// <summary>A file that a command is going to write, and the flag that named it.</summary>
internal record Output(string Flag, string Path)
{
    /// <summary>
    /// Who may have written a file that is there, for it to be replaced unasked. By default the command itself.
    /// </summary>
    public string? Author { get; init; }

    /// <summary>Recognizes earlier output that bears no mark, where only the command can.</summary>
    public Func<string, bool>? IsUnmarkedOwn { get; init; }
}

/// <summary>A report. Its flag takes any name, so unasked it replaces only a report, and no table or result.</summary>
internal sealed record ReportOutput(string Flag, string Path) : Output(Flag, Path);

/// <summary>
/// A folder whose earlier files are all replaced. <paramref name="Names"/> are those of the files to be written.
/// </summary>
internal sealed record FolderOutput(string Flag, string Path, IReadOnlyList<string> Names) : Output(Flag, Path);

/// <summary>A folder that is only added to: a checkpoint's, or one in a lake that gets a fresh folder for each run.</summary>
internal sealed record GrowingFolder(string Flag, string Path) : Output(Flag, Path)
{
    public static GrowingFolder OfCheckpoint(string path) =>
        LakeUri.Is(path) ? throw OutputGuard.NotLocal("--checkpoint", path) : new GrowingFolder("--checkpoint", path);
}
