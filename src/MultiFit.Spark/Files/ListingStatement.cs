using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Files;

/// <summary>Lists an input's files through Spark, which may be the only one that can reach them. No file is opened.</summary>
internal static class ListingStatement
{
    /// <summary>A view of every file below what a glob matches, but for hidden and empty ones.</summary>
    public static string CreateView(Workspace workspace, string pattern, string? nameFilter, CancellationToken cancellation) => workspace.CreateView(
        "files",
        $"USING binaryFile {Sql.Options(("path", pattern), ("recursiveFileLookup", "true"), ("pathGlobFilter", nameFilter))}",
        cancellation);

    /// <summary>The files in order, each spelled as the input spells its root.</summary>
    public static List<InputFile> Run(Workspace workspace, InputPath input, CancellationToken cancellation)
    {
        string view = CreateView(workspace, input.Pattern, input.NameFilter, cancellation);

        // Spark gives full URIs. They are cut at the root's own folders, which is all that a relative root shares with them.
        string root = input.Root[(input.Root.IndexOf(":/", StringComparison.Ordinal) + 1)..];
        string[] folders = root.Split('/');
        string anchor = string.Concat(folders[(Array.LastIndexOf(folders, "..") + 1)..].Where(name => name is not ("" or ".")).Select(name => "/" + name));
        string sql = $"""
            SELECT substring(path, greatest(1, instr(path || '/', {Sql.Text(anchor.Length == 0 ? "" : anchor + "/")}))) AS file, length
            FROM {view}
            """;
        return
        [
            .. workspace.RunCounted(sql, cancellation)
                .Select(row => (Path: (string)row[0]!, Length: (long)row[1]!))
                .Select(file => Describe(file.Path.StartsWith('/') ? input.Root + file.Path[anchor.Length..] : file.Path, file.Length, input.Root))
                .OrderBy(file => file.Path, StringComparer.Ordinal),
        ];
    }

    private static InputFile Describe(string path, long length, string root)
    {
        string folder = InputPath.FolderOf(path);
        int outer = folder.AsSpan().CommonPrefixLength(root);
        return new(path) { Length = length, Partitions = HivePath.PartitionsOf(folder[outer..]), OuterPartitions = HivePath.PartitionsOf(folder[..outer]) };
    }
}
