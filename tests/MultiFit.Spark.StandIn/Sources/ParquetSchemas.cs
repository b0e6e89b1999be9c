using DuckDB.NET.Data;

namespace MultiFit.Spark.StandIn;

/// <summary>How Spark finds the schema of Parquet files: from the first one's footer, or by merging them all.</summary>
internal sealed class ParquetSchemas(Database database, Cluster cluster)
{
    private readonly Dictionary<string, List<SparkField>?> footers = [];

    /// <summary>A file's own columns, or null if its footer is damaged.</summary>
    public List<SparkField>? Of(string path)
    {
        if (!footers.TryGetValue(path, out List<SparkField>? columns))
            footers[path] = columns = Read(path);
        return columns;
    }

    public List<SparkField> Infer(IEnumerable<string> paths, bool ignoresCorrupt)
    {
        if (!ignoresCorrupt && paths.Any(path => Of(path) is null))
            throw Unexplained();
        List<List<SparkField>> schemas = [.. paths.Select(Of).OfType<List<SparkField>>()];
        if (schemas.Count == 0)
            throw new InvalidOperationException("[UNABLE_TO_INFER_SCHEMA] Unable to infer schema for Parquet.");
        List<SparkField> merged = schemas.Select(schema => schema.ConvertAll(Legal)).Aggregate(Merge);
        bool hasTwins = merged.DistinctBy(column => column.Name, StringComparer.OrdinalIgnoreCase).Count() < merged.Count;
        return hasTwins && !cluster.IsCaseSensitive ? throw new InvalidOperationException("Found duplicate column(s).") : merged;
    }

    // A server cuts its message short, which may leave neither the file nor the cause.
    private static InvalidOperationException Unexplained() =>
        new("Job aborted due to stage failure: org.apache.spark.SparkException: Exception thrown in awaitResult:");

    private static (int Precision, string Scale)? DecimalSize(SparkField field) =>
        field.Type.Split('(', ',', ')') is ["decimal", var precision, var scale, _] ? (int.Parse(precision), scale) : null;

    private List<SparkField>? Read(string path)
    {
        if (HadoopFiles.FaultOfOpening(path) is not null)
            return null;
        try
        {
            List<SparkField> columns = SparkField.AllOf(database, ParquetFiles.ScanOf([path]));
            columns.RemoveAt(columns.Count - 1);
            if (!columns.Exists(column => column.Type == "timestamp_ntz"))
                return columns;
            string query = $"SELECT name FROM parquet_schema({ParquetFiles.Literal(path)}) WHERE type = 'INT96'";
            HashSet<object?> legacy = [.. database.Query(query).Select(row => row[0])];
            return columns.ConvertAll(
                column => cluster.IsSpark33 || legacy.Contains(column.Name) ? WithZone(column) : column);
        }
        catch (DuckDBException)
        {
            return null;
        }

        static SparkField WithZone(SparkField column) =>
            column.Type == "timestamp_ntz" ? column with { Type = "timestamp" } : column;
    }

    private SparkField Legal(SparkField field) => field.Type switch
    {
        "timestamp_ns" when cluster.Is("spark.sql.legacy.parquet.nanosAsLong") => field with { Type = "bigint" },
        "timestamp_ns" => throw new InvalidOperationException("Illegal Parquet type: INT64 (TIMESTAMP(NANOS,false))."),
        "time" => throw new InvalidOperationException("Illegal Parquet type: INT64 (TIME(MICROS,false))."),
        _ => field with { Fields = [.. field.Fields.Select(Legal)] },
    };

    private List<SparkField> Merge(IReadOnlyList<SparkField> left, IReadOnlyList<SparkField> right)
    {
        bool exact = cluster.IsCaseSensitive || cluster.IsSpark33;
        StringComparer names = exact ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        return [.. left.Concat(right).GroupBy(field => field.Name, names).Select(same => same.Aggregate(Merge))];
    }

    private SparkField Merge(SparkField left, SparkField right)
    {
        if (left.Type == right.Type)
            return left with { Fields = Merge(left.Fields, right.Fields) };
        if (DecimalSize(left) is { } one && DecimalSize(right) is { } other && one.Scale == other.Scale)
            return one.Precision > other.Precision ? left : right;
        throw new InvalidOperationException("[CANNOT_MERGE_SCHEMAS] Failed merging schemas:");
    }
}
