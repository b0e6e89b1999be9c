using MultiFit.IO.Storage;
using MultiFit.Tables.Paths;

namespace MultiFit.IO.Listing;

/// <summary>
/// Refuses the folders of table formats, whose files hold deleted and outdated rows that only the table's log tells from the rest.
/// </summary>
internal sealed class LakeTables
{
    private readonly HashSet<string> cleared = [];

    /// <summary>Refuses a folder that is such a table.</summary>
    public void RefuseFolder(string folder)
    {
        if (!cleared.Add(folder))
            return;
        string metadata = Path.Join(folder, "metadata");
        bool isIceberg = Directory.Exists(metadata)
            && Directory.EnumerateFiles(metadata, "*.metadata.json*", new EnumerationOptions()).Any();
        (string Format, string Way)? table =
            Directory.Exists(Path.Join(folder, "_delta_log")) ? ("a Delta", "by its path")
            : Directory.Exists(Path.Join(folder, ".hoodie")) ? ("a Hudi", "by its name, with --table")
            : isIceberg ? ("an Iceberg", "by its name, with --table")
            : null;
        if (table is var (format, way))
        {
            throw new InputException($"{folder} is {format} table, and reading its files as bare Parquet would count deleted rows. "
                + $"{InputFiles.SparkAdvice} Spark reads it {way}.");
        }
    }

    /// <summary>Refuses a data file that lies anywhere within such a table.</summary>
    public void RefuseFile(string path)
    {
        if (FileFormats.ByName(path) is TableFormat.Csv or TableFormat.Fcs)
            return;
        for (string? inner = FileIdentity.RealPath(path); Path.GetDirectoryName(inner) is { } folder; inner = folder)
            RefuseFolder(folder);
    }
}
