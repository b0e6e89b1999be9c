namespace MultiFit.Spark.StandIn;

/// <summary>Parquet files as Spark sees them: the first gives the columns, and a file that lacks one silently gives nulls.</summary>
internal sealed class ParquetFiles
{
    private readonly HashSet<string> present;
    private readonly HashSet<string> legacyTimestamps;

    public ParquetFiles(Database database, IReadOnlyList<string> paths)
    {
        string[] Column(string query) => [.. database.Query(query).Select(row => (string)row[0]!)];

        Scan = ScanOf(paths);
        Names = Column($"DESCRIBE SELECT * EXCLUDE (_path) FROM {ScanOf([paths[0]])}");
        present = new HashSet<string>(Column($"DESCRIBE FROM {Scan}"), StringComparer.OrdinalIgnoreCase);
        legacyTimestamps = [.. Column($"SELECT name FROM parquet_schema({Literal(paths[0])}) WHERE type = 'INT96'")];
    }

    public string Scan { get; }

    public IReadOnlyList<string> Names { get; }

    public static string ScanOf(IEnumerable<string> paths) =>
        $"read_parquet([{string.Join(", ", paths.Select(Literal))}], union_by_name = true, hive_partitioning = false, filename = '_path') AS data";

    public static string SparkType(string duckType) => duckType switch
    {
        "VARCHAR" or "JSON" => "string",
        "INTEGER" or "USMALLINT" => "int",
        "UTINYINT" => "smallint",
        "UINTEGER" => "bigint",
        "UBIGINT" => "decimal(20,0)",
        "TIMESTAMP" => "timestamp_ntz",
        "TIMESTAMP WITH TIME ZONE" => "timestamp",
        "BLOB" => "binary",
        [.. var element, '[', ']'] => $"array<{SparkType(element)}>",
        _ => duckType.ToLowerInvariant(),
    };

    public string Column(string name)
    {
        string quoted = SparkText.DuckName(name);
        return (!present.Contains(name) ? "NULL" : legacyTimestamps.Contains(name) ? $"CAST(data.{quoted} AS TIMESTAMPTZ)" : $"data.{quoted}")
            + $" AS {quoted}";
    }

    // DuckDB also takes paths for globs.
    private static string Literal(string path) => SparkText.DuckText(string.Concat(path.Select(c => c is '*' or '?' or '[' ? $"[{c}]" : $"{c}")));
}
