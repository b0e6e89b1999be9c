using MultiFit.IO.Storage;
using MultiFit.Tables.Paths;

namespace MultiFit.IO.Listing;

/// <summary>
/// Refuses the folders of table formats, whose files hold deleted and outdated rows that only the table's log tells from the
/// rest.
/// </summary>
internal sealed class LakeTables
{
    private readonly HashSet<string> cleared = [];

    /// <summary>Refuses a folder that is such a table.</summary>
    public void RefuseFolder(string folder)
    {
        if (!cleared.Add(folder))
            return;
        foreach (LakeFormat format in LakeFormat.All)
        {
            string log = Path.Join(folder, format.LogFolder);
            if (!Directory.Exists(log))
                continue;
            if (format.LogFile is null || Directory.EnumerateFiles(log, $"*{format.LogFile}*", new EnumerationOptions()).Any())
            {
                string way = format == LakeFormat.Delta ? "by its path" : "by its name, with --table";
                throw format.Refusal(folder, $"{InputFiles.SparkAdvice} Spark reads it {way}.");
            }
        }
    }

    /// <summary>Refuses a data file that lies anywhere within such a table.</summary>
    public void RefuseFile(string path)
    {
        if (!LakeFormat.MayHold(path))
            return;
        for (string? inner = FileIdentity.RealPath(path); Path.GetDirectoryName(inner) is { } folder; inner = folder)
            RefuseFolder(folder);
    }
}
