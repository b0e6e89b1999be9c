using MultiFit.IO;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Spark.Values;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Rows;

/// <summary>Finds the file on which a pass failed, by reading one at a time. Spark 3 often does not say which it was.</summary>
internal sealed class DamageSearch(
    Workspace workspace, TableRequest request, List<ScanPart> parts, CancellationToken cancellation)
{
    private const int MostNamed = 3;

    private IEnumerable<(ScanPart Part, InputFile File)> Files =>
        parts.SelectMany(part => part.Source.Files.Select(file => (part, file)));

    /// <summary>Refuses a file that the error names, if it cannot be read even by its own schema.</summary>
    public void AmongNamed(EngineException error)
    {
        string words = Uri.UnescapeDataString(error.SparksWords());
        foreach ((ScanPart part, InputFile file) in Files.Where(each => IsNamed(each.File)).Take(MostNamed))
            Read(part, file);

        bool IsNamed(InputFile file)
        {
            string tail = string.Join('/', file.Path.Split('/').TakeLast(1 + file.Partitions.Count));
            return words.Contains("/" + tail, StringComparison.Ordinal);
        }
    }

    public void AmongAll()
    {
        foreach ((ScanPart part, InputFile file) in Files)
            Read(part, file);
    }

    private void Read(ScanPart part, InputFile file)
    {
        FileSet set = part.Source.Set!;
        var views = new FileViews(workspace, part.Traits, request, set, cancellation) { MultiLine = true };
        SourcePart alone = views.OpenOne(file, Workspace.Scratch);
        string[] cells = alone.Text is null
            ? [.. ScanPart.Of(alone, request, part.Traits, part).Used.Select(column => alone.Cells[column])]
            : [$"nullif({TextCleaning.WholeRecord(alone)}, '')"];
        try
        {
            workspace.Run($"SELECT {Sql.Each(cells.Length, i => $"count({cells[i]}) AS n{i}")} FROM {alone.From}", cancellation);
        }
        catch (EngineException error) when (error.IsUnreadableFile())
        {
            throw FileFaults.Unreadable(file.Path, set.Format, error);
        }
    }
}
