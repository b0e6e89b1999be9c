using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Files;

/// <summary>The kinds of folder whose files include deleted and replaced rows.</summary>
internal enum TableKind
{
    None,
    Delta,
    Iceberg,
    Hudi,
}

/// <summary>Looks in a folder for the log of a table format. Spark hides such folders unless a glob names them.</summary>
internal static class TableMarksStatement
{
    /// <summary>The glob also names <paramref name="entry"/>, which exists, since a glob that matches nothing is an error.</summary>
    public static TableKind Run(Workspace workspace, string folder, string entry, CancellationToken cancellation)
    {
        string view = ListingStatement.CreateView(workspace, InputPath.OneOf(folder, ["_delta_log", "metadata", ".hoodie", entry]), null, cancellation);
        string metadata = Sql.Text($"/{InputPath.NameOf(folder)}/metadata/");
        string sql = $"""
            SELECT count(CASE WHEN instr(path, '/_delta_log/') > 0 THEN 1 END) AS delta,
              count(CASE WHEN instr(path, {metadata}) > 0 AND instr(path, '.metadata.json') > 0 THEN 1 END) AS iceberg,
              count(CASE WHEN instr(path, '/.hoodie/') > 0 THEN 1 END) AS hudi
            FROM {view}
            """;
        return (TableKind)(1 + Array.FindIndex(workspace.RunForOneRow(sql, cancellation), files => (long)files! > 0));
    }
}
