using MultiFit.IO;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Files;

/// <summary>Keeps the files of a Delta, Iceberg or Hudi table from being read bare, which would count deleted rows.</summary>
internal sealed class TableFolders(Workspace workspace, CancellationToken cancellation)
{
    // Each look costs two statements, and an input of many tables shows one among its first folders.
    private const int MostFolders = 20;

    private readonly Dictionary<string, LakeFormat?> known = [];

    /// <summary>Whether the input is a Delta table's folder. Any other way into a table's files is refused.</summary>
    public bool IsDelta(InputPath input, List<InputFile> files, TableRequest request)
    {
        // One file that the user names is read as that file. A look round it would list its folder, which may be forbidden.
        if (request.Inputs.Count == 1 && files is [var only] && only.Path == input.Root)
            return false;
        IEnumerable<(string Folder, string Entry)> places = files
            .Where(file => LakeFormat.MayHold(file.Path))
            .SelectMany(file => PlacesAbove(file.Path, input.Root).Reverse())
            .DistinctBy(place => place.Folder)
            .Take(MostFolders);
        foreach ((string folder, string entry) in places)
        {
            if (!known.TryGetValue(folder, out LakeFormat? format))
                known[folder] = format = FormatOf(folder, entry, aboveInput: folder.Length < input.Root.Length);
            if (format == LakeFormat.Delta && input.IsLiteral && folder == input.Root && request.Format is null)
                return true;
            string way = format == LakeFormat.Delta ? "Give just that folder, without --format" : "Name it with --table";
            if (format is not null)
                throw format.Refusal(folder, $"{way}, and choose rows with --where.");
        }

        return false;
    }

    // The folders that could be the root of this file's table: from the input down, and above it across partitions and data/.
    private static IEnumerable<(string Folder, string Entry)> PlacesAbove(string path, string root)
    {
        for (; path.Length > 0; path = InputPath.FolderOf(path))
        {
            string folder = InputPath.FolderOf(path), name = InputPath.NameOf(folder);
            if (HivePath.Parse(name) is not null)
                continue;
            if (name.Length == 0 || name.EndsWith(':'))
                yield break;
            yield return (folder, InputPath.NameOf(path));
            if (folder.Length <= root.Length && name != "data")
                yield break;
        }
    }

    private LakeFormat? FormatOf(string folder, string entry, bool aboveInput)
    {
        try
        {
            return TableMarksStatement.Run(workspace, folder, entry, cancellation);
        }
        catch (EngineException error) when (aboveInput && error.IsRefusal() && !error.Says("delta"))
        {
            // The user may have the right to read the input, and none to list what lies above it.
            return null;
        }
    }
}
