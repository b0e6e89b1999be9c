using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Sources;

/// <summary>Opens a Delta folder or a catalog table. Delta is pinned to its latest version, against writers.</summary>
internal static class TableSource
{
    public static SourcePart OpenDelta(Workspace workspace, InputPath input, string role, CancellationToken cancellation)
    {
        if (!input.IsLiteral)
        {
            throw new InputException(
                $"{input.Given}: a Delta table is named by its folder, without wildcards. Choose rows with --where.");
        }

        long version;
        try
        {
            version = LatestVersion(workspace, Sql.Quoted(AbsolutePath(workspace, input.Root, cancellation)), cancellation);
        }
        catch (EngineException error) when (error.Says("PARSE_SYNTAX_ERROR", "Syntax error"))
        {
            const string Advice = "Add the delta-spark package and its session extension.";
            throw new EngineException($"{input.Given} is a Delta table, but this Spark has no Delta Lake. {Advice}", error);
        }
        catch (EngineException error) when (error.IsMissingPath()
            || error.Says("not a Delta table", "only supported for Delta tables", "DELTA_PATH_DOES_NOT_EXIST"))
        {
            throw new InputException($"Spark finds no Delta table at {input.Given}: {error.Cause()}", error);
        }

        string options = Sql.Options(("versionAsOf", Sql.Digits(version)), ("path", input.Root));
        string view = workspace.CreateView(role, $"USING delta {options}", cancellation);
        return DescribeStatement.Run(workspace, input.Given, view, cancellation);
    }

    public static SourcePart OpenCatalog(Workspace workspace, string table, string role, CancellationToken cancellation)
    {
        string name = CatalogName.Of(table, "--table"), pin = "";
        try
        {
            pin = $" VERSION AS OF {LatestVersion(workspace, name, cancellation)}";
        }
        catch (EngineException error) when (error.IsRefusal())
        {
            // Only Delta tables have this history. Any other is read as it stands, and a change during the scan is an error.
        }

        try
        {
            string view = workspace.CreateView(role, $"AS SELECT * FROM {name}{pin}", cancellation);
            return DescribeStatement.Run(workspace, $"table {table}", view, cancellation);
        }
        catch (EngineException error) when (error.IsMissingTable() || error.Says("SCHEMA_NOT_FOUND", "SINGLE_PART_NAMESPACE"))
        {
            const string Advice = "Give its catalog and schema too, if they are not the current ones.";
            throw new InputException($"--table: Spark has no table or view named '{table}'. {Advice}", error);
        }
    }

    // DESCRIBE HISTORY takes a relative path for a table's name, and only the server knows where it starts.
    private static string AbsolutePath(Workspace workspace, string folder, CancellationToken cancellation)
    {
        if (LakeUri.Is(folder) || Path.IsPathRooted(folder))
            return folder;
        string log = LakeFormat.Delta.LogFolder;
        string view = ListingStatement.CreateView(workspace, $"{InputPath.Escape(folder)}/{{{log}}}", null, cancellation);
        return workspace.RunForOneRow($"SELECT min(path) AS in_log FROM {view}", cancellation)[0] is string file
            ? file[..file.LastIndexOf($"/{log}/", StringComparison.Ordinal)]
            : folder;
    }

    private static long LatestVersion(Workspace workspace, string table, CancellationToken cancellation) =>
        (long)workspace.RunForOneRow($"DESCRIBE HISTORY {table} LIMIT 1", cancellation)[0]!;
}
