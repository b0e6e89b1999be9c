using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Values;

/// <summary>Tells which of a part's files a row came from, by as much of the end of its path as no other has.</summary>
internal sealed class FileNames
{
    private readonly Dictionary<string, InputFile> byTail = [];

    public FileNames(IReadOnlyList<InputFile> files)
    {
        int depth = 0;
        while (byTail.Count < files.Count)
        {
            depth++;
            byTail.Clear();
            foreach (InputFile file in files)
                byTail[string.Join('/', file.Path.Split('/').TakeLast(depth))] = file;
        }

        TailSql = $"hex(substring_index(input_file_name(), '/', -{depth}))";
    }

    public string TailSql { get; }

    /// <summary>Spark gives the name as a URI.</summary>
    public InputFile? Find(string tail) => byTail.GetValueOrDefault(Uri.UnescapeDataString(Sql.Unhex(tail)));
}
