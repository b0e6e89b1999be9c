using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Files;

/// <summary>Fetches a file's first lines as bytes, from which its format and dialect are worked out as they are in process.</summary>
internal static class HeadStatement
{
    private const int Lines = 300;

    public static byte[] Run(Workspace workspace, InputFile file, CancellationToken cancellation)
    {
        string view = workspace.CreateView("files", $"USING text {Sql.Options(("path", InputPath.Escape(file.Path)))}", cancellation);

        // A LIMIT takes its rows from any task. Only a split file needs the function, which some Databricks clusters refuse.
        bool split = file.Length > workspace.Tuning.UnsplitBytes && !file.Path.EndsWith(".gz", StringComparison.Ordinal);
        string sql = $"SELECT hex(value) AS line FROM {view}{(split ? " WHERE input_file_block_start() = 0" : "")} LIMIT {Lines}";
        return Convert.FromHexString(string.Concat(workspace.Run(sql, cancellation).Select(row => $"{row[0]}0A")));
    }
}
