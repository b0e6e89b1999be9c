using System.Text;
using System.Text.RegularExpressions;
using DuckDB.NET.Data;

namespace MultiFit.Spark.StandIn;

/// <summary>
/// Stands in for a Spark session. Queries run on DuckDB as they are, but for a few spellings; the commands that DuckDB lacks are acted out.
/// Relative paths start at <paramref name="folder"/>.
/// </summary>
internal sealed partial class DuckSession(string folder) : ISqlSession
{
    private readonly Database database = new();
    private readonly HadoopFiles files = new(folder);
    private readonly Lock oneAtATime = new();

    // Each view's query, and whether it is cached.
    private readonly Dictionary<string, (string Query, bool Cached)> views = [];

    public IReadOnlyCollection<string> Views => views.Keys;

    public IReadOnlyList<object?[]> Run(string sql, CancellationToken cancellation)
    {
        lock (oneAtATime)
        {
            try
            {
                return Dispatch(SparkText.Substitute(sql), cancellation);
            }
            catch (DuckDBException error) when (MissingTable().Match(error.Message) is { Success: true } table)
            {
                throw new InvalidOperationException($"[TABLE_OR_VIEW_NOT_FOUND] The table or view `{table.Groups[1]}` cannot be found.");
            }
        }
    }

    public void Dispose()
    {
        lock (oneAtATime)
            database.Dispose();
    }

    private static string[]? Parts(Regex pattern, string sql) =>
        pattern.Match(sql) is { Success: true } match ? [.. match.Groups.Values.Skip(1).Select(group => group.Value)] : null;

    private List<object?[]> Dispatch(string sql, CancellationToken cancellation)
    {
        if (Parts(SourceView(), sql) is [var source, var schema, var format, var options])
            return Define(source, new FileSources(database, files, schema, options).Query(format));
        if (Parts(DeltaView(), sql) is [var pinned, var path, var version])
            return Define(pinned, new DeltaLog(files.Resolve(path)).Query(int.Parse(version)));
        if (Parts(QueryView(), sql) is [var view, var query])
            return Define(view, SparkText.ToDuck(query));
        if (Parts(History(), sql) is [var table])
            return [[(long)new DeltaLog(files.Resolve(table[0] == '\'' ? SparkText.Unquote(table) : table.Split('`')[^2])).Version]];
        if (Parts(Insert(), sql) is [var target, var written, var rows])
            return Write(files.Resolve(SparkText.Unquote(target)), written, SparkText.ToDuck(rows));
        if (sql.Contains("rand(", StringComparison.Ordinal))
            database.Query("SELECT setseed(0.5)", cancellation);
        return sql.Split(' ', 6) switch
        {
            ["DESCRIBE", var name] => Describe(name),
            ["CACHE", "LAZY", "TABLE", var name] => Cache(name, cancellation),
            ["UNCACHE", "TABLE", "IF", "EXISTS", var name] => views.TryGetValue(name, out (string Query, bool) known) ? Define(name, known.Query) : [],
            ["DROP", "VIEW", "IF", "EXISTS", var name] => Drop(name),
            ["SELECT", "version()", ..] => [["stand-in"]],
            _ => database.Query(SparkText.ToDuck(sql), cancellation),
        };
    }

    private List<object?[]> Define(string view, string query)
    {
        database.Query($"CREATE OR REPLACE VIEW {view} AS {query}");
        if (views.GetValueOrDefault(view).Cached)
            database.Query($"DROP TABLE {view}_cached");
        views[view] = (query, false);
        return [];
    }

    private List<object?[]> Drop(string view)
    {
        database.Query($"DROP VIEW IF EXISTS {view}; DROP TABLE IF EXISTS {view}_cached");
        views.Remove(view);
        return [];
    }

    private List<object?[]> Cache(string view, CancellationToken cancellation)
    {
        try
        {
            database.Query($"CREATE OR REPLACE TABLE {view}_cached AS {views[view].Query}", cancellation);
            database.Query($"CREATE OR REPLACE VIEW {view} AS FROM {view}_cached", cancellation);
            views[view] = (views[view].Query, true);
        }
        catch (DuckDBException)
        {
            // A lazy cache reads nothing yet, so the error belongs to the first query.
        }

        return [];
    }

    private List<object?[]> Describe(string view) =>
    [
        .. database.Query($"DESCRIBE {view}")
            .Where(column => !SparkText.FileColumn.Equals(column[0]))
            .Select(column => new[] { column[0], ParquetFiles.SparkType((string)column[1]!), null }),
    ];

    private List<object?[]> Write(string target, string format, string query)
    {
        if (Directory.Exists(target))
            Directory.Delete(target, recursive: true);
        Directory.CreateDirectory(target);
        if (format == "parquet")
            database.Query($"COPY ({query}) TO {SparkText.DuckText(Path.Combine(target, "part-00000.snappy.parquet"))} (FORMAT parquet)");
        else
            File.WriteAllBytes(
                Path.Combine(target, "part-00000.txt"), Encoding.UTF8.GetBytes(string.Concat(database.Query(query).Select(row => $"{row.Single()}\n"))));
        File.WriteAllBytes(Path.Combine(target, "_SUCCESS"), []);
        return [];
    }

    [GeneratedRegex(@"^CREATE OR REPLACE TEMPORARY VIEW (\w+) (?:\((.*)\) )?USING (\w+) OPTIONS \((.*)\)$", RegexOptions.Singleline)]
    private static partial Regex SourceView();

    [GeneratedRegex(@"^CREATE OR REPLACE TEMPORARY VIEW (\w+) AS SELECT \* FROM `delta`\.`(.*)` VERSION AS OF (\d+)$")]
    private static partial Regex DeltaView();

    [GeneratedRegex(@"^CREATE OR REPLACE TEMPORARY VIEW (\w+) AS\s(.*)$", RegexOptions.Singleline)]
    private static partial Regex QueryView();

    [GeneratedRegex("^DESCRIBE HISTORY (.*) LIMIT 1$")]
    private static partial Regex History();

    [GeneratedRegex($@"^INSERT OVERWRITE DIRECTORY ({SparkText.Literal}) USING (parquet|text)\s(.*)$", RegexOptions.Singleline)]
    private static partial Regex Insert();

    [GeneratedRegex("Table with name \"?([^ \"]+)\"? does not exist")]
    private static partial Regex MissingTable();
}
