using System.CommandLine;
using MultiFit.Commands.Flags;
using MultiFit.IO.Listing;
using MultiFit.IO.Storage;
using MultiFit.Tables.Paths;

namespace MultiFit.Commands.Guarding;

/// <summary>
/// Stands before every write of every command. Nothing is written into or over what the inputs name. What is there already is
/// replaced only if its content shows that the same command wrote it, or if the user asks with --overwrite.
/// </summary>
internal sealed class OutputGuard(string command, bool overwrite, CancellationToken cancellation)
{
    public const string OverwriteFlag = "--overwrite";

    private const string AnyPart = "part-00000.parquet", AnyName = "file";

    /// <summary>The files, folders, patterns and URIs that the command reads.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>
    /// What is also read but may be our own output, as a baseline or another scan's input. --overwrite spares it, and
    /// nothing is added to one that holds data.
    /// </summary>
    public IReadOnlyList<string> NeighboursInputs { get; init; } = [];

    public static Option<bool> NewFlag() =>
        Flag.Switch(OverwriteFlag, "Replace files that this command did not write. Its inputs are never replaced.");

    public static InputException NotLocal(string flag, string uri) =>
        new($"{flag} cannot be a lake URI. For '{uri}', give a path of this machine or of a mounted volume.");

    /// <summary>Whether a folder lies inside an input, where its files would be found beside those they were made from.</summary>
    public bool IsInsideInput(string folder) =>
        new NamedInputs(Inputs, cancellation).Claiming(Path.Combine(folder, AnyPart)) is not null;

    /// <summary>Refuses now whatever could not or must not be written after the work.</summary>
    public void Check(params IReadOnlyList<Output> outputs)
    {
        foreach (Output output in outputs)
            CheckShape(output);
        CheckApart(outputs);

        var inputs = new NamedInputs(Inputs, cancellation);
        var neighbours = new NamedInputs(NeighboursInputs.Except(Inputs), cancellation);
        foreach (Output output in outputs)
        {
            if (IsFolder(output))
                CheckFolder(output, inputs);
            else
                CheckFile(output, inputs);
            KeepOutOfData(output, neighbours);
        }
    }

    private static bool IsFolder(Output output) => output is FolderOutput or GrowingFolder;

    private static void CheckShape(Output output)
    {
        if (output.Path == "-")
            throw new InputException($"{output.Flag} takes a path, and - is none. Standard output is /dev/stdout.");
        if (LakeUri.Is(output.Path))
        {
            if (output is not GrowingFolder)
                throw NotLocal(output.Flag, output.Path);
        }
        else if (IsFolder(output))
        {
            StagedFolder.Check(output.Path);
        }
        else
        {
            AtomicFile.Check(output.Path);
        }
    }

    private static void CheckApart(IReadOnlyList<Output> outputs)
    {
        IEnumerable<string> targets = outputs.SelectMany(output => output switch
        {
            FolderOutput folder => folder.Names.Append(HivePath.Success).Select(name => Path.Combine(folder.Path, name)),
            GrowingFolder => LakeUri.Is(output.Path) ? [] : [Path.Combine(output.Path, OwnOutput.Checkpoint)],
            _ => FileIdentity.IsStream(output.Path) ? [] : [output.Path],
        });
        List<string> places = outputs.Count > 1 ? [.. targets] : [];
        List<string> real = places.ConvertAll(FileIdentity.RealPath);
        bool IsAtOrBelow(string inner, string outer) =>
            inner == outer || inner.StartsWith(outer + Path.DirectorySeparatorChar, StringComparison.Ordinal);
        int twice = real.FindIndex(place => real.Count(other => IsAtOrBelow(other, place)) > 1);
        if (twice >= 0)
            throw new InputException($"Two outputs would both be written to '{places[twice]}'.");
    }

    // One scan of a job may read what another writes, but not among the user's own files.
    private static void KeepOutOfData(Output output, NamedInputs neighbours)
    {
        string? input = IsFolder(output) ? neighbours.FolderAt(output.Path)
            : FileIdentity.IsStream(output.Path) ? null
            : neighbours.Claiming(output.Path);
        if (input is not null && neighbours.HoldsData(input))
            throw JoiningInput(output, input);
    }

    private static InputException JoiningInput(Output output, string input) =>
        new($"{output.Flag}: '{output.Path}' would become part of the input '{input}'. Choose a place outside it.");

    private static void Spare(NamedInputs inputs, Output output, string file)
    {
        if (inputs.FileAt(file) is not { } input)
            return;
        string which = input == file ? "is an input" : $"is the same file as the input '{input}'";
        throw new InputException($"{output.Flag}: '{file}' {which}, and would be overwritten. Choose another name.");
    }

    private static bool IsMarker(string name) => StagedFolder.IsMarker(name) || name == FolderWalk.CopyMarker;

    private static bool IsEmpty(string file) => new FileInfo(FileIdentity.RealPath(file)) is not { Exists: true, Length: > 0 };

    private void CheckFile(Output output, NamedInputs inputs)
    {
        // A terminal may well be both standard input and standard output.
        bool isStream = FileIdentity.IsStream(output.Path);
        if (!isStream || !IsEmpty(output.Path))
            Spare(inputs, output, output.Path);
        if (isStream)
            return;

        if (inputs.Claiming(output.Path) is { } input)
            throw JoiningInput(output, input);
        if (!File.Exists(output.Path) || IsEmpty(output.Path))
            return;

        if (!IsOwn(output, output.Path))
            RequireLeave(output, output.Path);
        else if (StagedFolder.IsListed(FileIdentity.RealPath(output.Path)))
            RequireLeave(output, output.Path, "it belongs with the other files of its folder");
        else if (output is ReportOutput && !Authorship.IsPage(Authorship.HeadOf(output.Path)))
            RequireLeave(output, output.Path, "it is no report");
    }

    private void CheckFolder(Output output, NamedInputs inputs)
    {
        if (inputs.FolderAt(output.Path) is { } input)
            throw new InputException($"{output.Flag}: '{output.Path}' is the input '{input}'. Choose another folder.");
        if (LakeUri.LocalPath(output.Path) is not { } path || !Directory.Exists(path))
            return;

        // A folder of its own inside an input is passed over when that is read. A partition is no such folder.
        if (inputs.Claiming(Path.Combine(path, AnyName)) is not null && inputs.FileBelow(path) is { } held)
            throw new InputException($"{output.Flag}: '{output.Path}' holds the input '{held}'. Choose another folder.");
        if (output is not FolderOutput folder)
            return;
        if (inputs.PatternIn(path, folder.Names) is { } pattern)
            throw new InputException($"{output.Flag}: files in '{path}' would join the input '{pattern}'. Choose another place.");
        StagedFolder.Examine(path, listed => CheckEarlierFiles(folder, listed, inputs));
    }

    private void CheckEarlierFiles(FolderOutput folder, IReadOnlySet<string> listed, NamedInputs inputs)
    {
        string[] names = [.. listed.Order(StringComparer.Ordinal).Union(folder.Names).Union([HivePath.Success])];
        foreach (string name in names)
            Spare(inputs, folder, Path.Combine(folder.Path, name));
        foreach (string name in names)
        {
            string file = Path.Combine(folder.Path, name);
            if (Directory.Exists(file))
                throw new InputException($"{folder.Flag}: the folder '{file}' is in the way. Move it, or choose another place.");
            if (File.Exists(file) && !(listed.Contains(name) && (IsMarker(name) || IsOwn(folder, file))))
                RequireLeave(folder, file);
        }
    }

    private bool IsOwn(Output output, string file) => Authorship.Of(file) is { } author
        ? author == (output.Author ?? command)
        : output.IsUnmarkedOwn?.Invoke(file) == true;

    private void RequireLeave(Output output, string file, string? reason = null)
    {
        if (!overwrite)
        {
            reason ??= Authorship.Of(file) is { } author && author != command && author != Authorship.SqlLog
                ? $"`multifit {author}` wrote it"
                : $"`multifit {command}` did not write it";
            const string Advice = $"Choose another place, or replace it with {OverwriteFlag}.";
            throw new InputException($"{output.Flag}: '{file}' is in the way, and {reason}. {Advice}");
        }

        Spare(new NamedInputs(NeighboursInputs, cancellation), output, file);
    }
}
