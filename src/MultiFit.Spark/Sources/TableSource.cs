using System.Text.RegularExpressions;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Sources;

/// <summary>Opens a Delta folder or a catalog table. A Delta table is pinned to its latest version, so writers cannot disturb the scan.</summary>
internal static partial class TableSource
{
    public static SourcePart OpenDelta(Workspace workspace, InputPath input, string role, CancellationToken cancellation)
    {
        if (!input.IsLiteral)
            throw new InputException($"{input.Given}: a Delta table is named by its folder, without wildcards. Choose rows with --where.");
        long version;
        try
        {
            version = LatestVersion(workspace, Sql.Text(input.Root), cancellation);
        }
        catch (EngineException error) when (error.Says("PARSE_SYNTAX_ERROR", "Syntax error"))
        {
            throw new EngineException(
                $"{input.Given} is a Delta table, but this Spark has no Delta Lake. Add the delta-spark package and its session extension.", error);
        }
        catch (EngineException error) when (error.IsMissingPath()
            || error.Says("not a Delta table", "only supported for Delta tables", "DELTA_PATH_DOES_NOT_EXIST"))
        {
            throw new InputException($"Spark finds no Delta table at {input.Given}: {error.Cause()}", error);
        }

        string view = workspace.CreateView(role, $"USING delta {Sql.Options(("versionAsOf", Sql.Digits(version)), ("path", input.Root))}", cancellation);
        return SourcePart.ByPosition(input.Given, view, DescribeStatement.Run(workspace, view, cancellation));
    }

    public static SourcePart OpenCatalog(Workspace workspace, string table, CancellationToken cancellation)
    {
        Match match = QualifiedName().Match(table);
        if (!match.Success)
            throw new InputException($"--table: '{table}' is not a table's name. Write catalog.schema.table, with backticks round a part that holds a dot.");
        string name = string.Join('.', match.Groups["part"].Captures.Select(part => Sql.Name(part.Value.Replace("``", "`", StringComparison.Ordinal))));
        string pin = "";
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
            string view = workspace.CreateView("source0", $"AS SELECT * FROM {name}{pin}", cancellation);
            return SourcePart.ByPosition($"table {table}", view, DescribeStatement.Run(workspace, view, cancellation));
        }
        catch (EngineException error) when (error.IsMissingTable() || error.Says("SCHEMA_NOT_FOUND", "REQUIRES_SINGLE_PART_NAMESPACE"))
        {
            throw new InputException(
                $"--table: Spark has no table or view named '{table}'. Give its catalog and schema too, if they are not the current ones.", error);
        }
    }

    private static long LatestVersion(Workspace workspace, string table, CancellationToken cancellation) =>
        (long)workspace.RunForOneRow($"DESCRIBE HISTORY {table} LIMIT 1", cancellation)[0]!;

    [GeneratedRegex(@"^(?:(?:(?<part>[^.`]+)|`(?<part>(?>[^`]+|``)+)`)(?:\.(?!\z)|\z))+\z")]
    private static partial Regex QualifiedName();
}
