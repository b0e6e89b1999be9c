using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Values;

/// <summary>Tells which of a part's files a row came from, by as much of the end of its path as no other has.</summary>
internal sealed class FileNames
{
    private readonly Dictionary<string, InputFile> byTail = [];

    public FileNames(SourcePart part)
    {
        int depth = 0;
        while (byTail.Count < part.Files.Count)
        {
            depth++;
            byTail.Clear();
            foreach (InputFile file in part.Files)
                byTail[string.Join('/', file.Path.Split('/').TakeLast(depth))] = file;
        }

        TailSql = $"hex(substring_index({part.FileCell ?? "input_file_name()"}, '/', -{depth}))";
    }

    public string TailSql { get; }

    /// <summary>Spark gives the name as a URI, except that 3.3 leaves it unescaped in _metadata.</summary>
    public InputFile? Find(string tail)
    {
        string text = Sql.Unhex(tail);
        return byTail.GetValueOrDefault(Uri.UnescapeDataString(text)) ?? byTail.GetValueOrDefault(text);
    }
}
