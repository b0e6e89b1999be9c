using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Files;

/// <summary>Lists an input's files through Spark, which may be the only one that can reach them. No file is opened.</summary>
internal static class ListingStatement
{
    /// <summary>A view of every file below what a glob matches, but for hidden and empty ones.</summary>
    public static string CreateView(Workspace workspace, string pattern, string? nameFilter, CancellationToken cancellation)
    {
        string options = Sql.Options(("path", pattern), ("recursiveFileLookup", "true"), ("pathGlobFilter", nameFilter));
        return workspace.CreateView(Workspace.Scratch, $"USING binaryFile {options}", cancellation);
    }

    /// <summary>The files in order, each spelled as the input spells its root.</summary>
    public static List<InputFile> Run(Workspace workspace, InputPath input, CancellationToken cancellation)
    {
        string view = CreateView(workspace, input.Pattern, input.NameFilter, cancellation);
        string anchor = AnchorOf(input.Root);
        string start = $"greatest(1, instr(path || '/', {Sql.Text(anchor.Length == 0 ? "" : anchor + "/")}))";
        var files = new List<InputFile>();
        string sql = $"SELECT substring(path, {start}) AS file, length FROM {view}";
        foreach (object?[] row in workspace.RunCounted(sql, cancellation))
        {
            string path = (string)row[0]!;
            files.Add(Describe(path.StartsWith('/') ? input.Root + path[anchor.Length..] : path, (long)row[1]!, input.Root));
        }

        files.Sort((a, b) => string.CompareOrdinal(a.Path, b.Path));
        return files;
    }

    // Spark gives full URIs. They are cut at the root's own folders, which is all that a relative root shares with them.
    private static string AnchorOf(string root)
    {
        string[] folders = root.Split('/');

        // Spark spells a scheme or a Windows drive in its own way.
        int first = Math.Max(folders[0].EndsWith(':') ? 1 : 0, Array.LastIndexOf(folders, "..") + 1);
        return string.Concat(folders[first..].Where(name => name is not ("" or ".")).Select(name => "/" + name));
    }

    private static InputFile Describe(string path, long length, string root)
    {
        string folder = InputPath.FolderOf(path);
        int outer = folder.AsSpan().CommonPrefixLength(root);
        return new(path)
        {
            Length = length,
            Partitions = HivePath.PartitionsOf(folder[outer..]),
            OuterPartitions = HivePath.PartitionsOf(folder[..outer]),
        };
    }
}
