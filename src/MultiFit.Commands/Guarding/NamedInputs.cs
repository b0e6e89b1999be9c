using MultiFit.IO.Listing;
using MultiFit.IO.Storage;
using MultiFit.Tables.Paths;

namespace MultiFit.Commands.Guarding;

/// <summary>
/// Everything that a command's inputs name, whether or not it is read: a pruned partition is data too. It looks at this machine
/// even for a scan on Spark, whose server may share its disks.
/// </summary>
internal sealed class NamedInputs(IEnumerable<string> inputs, CancellationToken cancellation)
{
    private const string StandardInputPath = "/dev/stdin";

    private readonly string[] inputs = [.. inputs];
    private Dictionary<FileIdentity, string>? files;

    /// <summary>The name of the input that this file is, by any path or link.</summary>
    public string? FileAt(string path) =>
        FileIdentity.Of(path) is { } identity ? (files ??= ListFiles()).GetValueOrDefault(identity) : null;

    /// <summary>The input that this folder or URI is.</summary>
    public string? FolderAt(string location)
    {
        if (LakeUri.LocalPath(location) is not { } path)
            return Array.Find(inputs, input => input.TrimEnd('/') == location.TrimEnd('/'));
        if (FileIdentity.Of(path) is not { } identity)
            return null;
        bool IsThere(string input) => LakeUri.LocalPath(input) is { Length: > 0 } named && FileIdentity.Of(named) == identity;
        return Array.Find(inputs, IsThere);
    }

    /// <summary>The input that would name a new file here: a folder that it lies in, or a pattern that it fits.</summary>
    public string? Claiming(string path)
    {
        string real = FileIdentity.RealPath(path);
        if (Array.Find(inputs, input => Fits(input, Path.GetFullPath(path)) || Fits(input, real)) is { } pattern)
            return pattern;

        for (string inner = real; Path.GetDirectoryName(inner) is { } folder; inner = folder)
        {
            if (FolderAt(folder) is { } input)
                return input;
        }

        return null;
    }

    /// <summary>An input file that lies anywhere below this folder.</summary>
    public string? FileBelow(string folder)
    {
        var walk = new FolderWalk(tables: null, cancellation);
        walk.AddFolder(folder, folder);
        return walk.InFolders.Select(file => FileAt(file.Path)).FirstOrDefault(input => input is not null);
    }

    /// <summary>The pattern that starts from this folder, and would find one of these files in it.</summary>
    public string? PatternIn(string folder, IEnumerable<string> names) => Array.Find(inputs, input =>
        LakeUri.LocalPath(input) is { } pattern
        && Glob.IsPattern(pattern)
        && FileIdentity.RealPath(Path.Join(Glob.RootOf(pattern), ".")) == FileIdentity.RealPath(folder)
        && names.Any(name => Glob.Finds(pattern[Glob.RootOf(pattern).Length..], name)));

    private static bool Fits(string input, string path) =>
        LakeUri.LocalPath(input) is { } pattern && Glob.IsPattern(pattern)
        && Glob.Finds(Path.GetFullPath(pattern), path);

    // A lake can be large, so it is listed only once an output is found to exist.
    private Dictionary<FileIdentity, string> ListFiles()
    {
        var known = new Dictionary<FileIdentity, string>();
        foreach ((string path, string name) in inputs.SelectMany(FilesOf))
        {
            if (FileIdentity.Of(path) is { } identity)
                known.TryAdd(identity, name);
        }

        return known;
    }

    private IEnumerable<(string Path, string Name)> FilesOf(string input)
    {
        if (input == "-")
            return [(StandardInputPath, InputFile.StandardInputName)];
        if (LakeUri.LocalPath(input) is not { Length: > 0 } path)
            return [];
        if (File.Exists(path))
            return [(path, input)];

        var walk = new FolderWalk(tables: null, cancellation);
        if (Directory.Exists(path))
            walk.AddFolder(path, path);
        else if (!Glob.IsPattern(path) || !walk.AddMatches(path))
            return [];
        walk.PassOverOwnOutput(path, []);
        return walk.Matched.Concat(walk.InFolders).Select(file => (file.Path, file.Path));
    }
}
