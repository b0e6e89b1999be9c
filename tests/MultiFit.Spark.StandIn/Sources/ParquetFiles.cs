namespace MultiFit.Spark.StandIn;

/// <summary>
/// Reads Parquet files by a view's schema as Spark does, whatever their own: a missing column gives nulls, narrower integers
/// wrap, and a decimal read as an integer loses its point, all without a word. Other mismatches fail only when a query reads the
/// column.
/// </summary>
internal sealed class ParquetFiles(ParquetSchemas schemas, Cluster cluster, bool ignoresCorrupt)
{
    private static readonly Dictionary<string, int> SmallIntegerBits = new() { ["tinyint"] = 8, ["smallint"] = 16, ["int"] = 32 };

    public static string ScanOf(IEnumerable<string> paths) =>
        $"read_parquet([{string.Join(", ", paths.Select(Literal))}], union_by_name = true, hive_partitioning = false, "
        + "filename = '_path') AS data";

    // DuckDB also takes paths for globs.
    public static string Literal(string path) =>
        SparkText.DuckText(string.Concat(path.Select(c => c is '*' or '?' or '[' ? $"[{c}]" : $"{c}")));

    /// <summary>A query for the columns, as p0, p1, …, and each row's _path.</summary>
    public string Query(IEnumerable<string> paths, IReadOnlyList<SparkField> wanted)
    {
        string nulls = string.Concat(wanted.Select((column, i) => $"CAST(NULL AS {column.DuckType}) AS p{i}, "));
        List<string> selects = [$"SELECT {nulls}'' AS _path WHERE false"];
        foreach (IGrouping<string?, string> alike in paths.GroupBy(path => Spell(schemas.Of(path))))
        {
            string file = alike.First();
            if (schemas.Of(file) is { } stored)
            {
                string cells = string.Concat(wanted.Select((column, i) => $"{Read("data", stored, column, file)} AS p{i}, "));
                selects.Add($"SELECT {cells}_path FROM {ScanOf(alike)}");
            }
            else if (!ignoresCorrupt)
            {
                selects.Add($"SELECT {nulls}{SparkText.DuckText(file)} WHERE {Error($"file:{file} is not a Parquet file.")}");
            }
        }

        return string.Join(" UNION ALL ", selects);
    }

    private static string? Spell(List<SparkField>? columns) =>
        columns is null ? null : new SparkField("", "struct", columns).DuckType;

    private static string Error(string message) => $"error({SparkText.DuckText(message)})";

    private static string? Converted(string cell, SparkField stored, SparkField wanted)
    {
        if (stored.Type == wanted.Type)
            return cell;
        if (SmallIntegerBits.ContainsKey(stored.Type) && SmallIntegerBits.TryGetValue(wanted.Type, out int bits))
            return $"((CAST({cell} AS BIGINT) + {1L << (bits - 1)}) & {(1L << bits) - 1}) - {1L << (bits - 1)}";
        return (stored.Type.Split('(', ',', ')'), wanted.Type) switch
        {
            (["timestamp_ns"], "bigint") => $"epoch_ns({cell})",
            (["decimal", var digits, var scale, _], "bigint") when int.Parse(digits) is > 9 and <= 18 => $"{cell} * 1E{scale}",
            _ => null,
        };
    }

    private string Read(string parent, IReadOnlyList<SparkField> fields, SparkField wanted, string file)
    {
        StringComparer names = cluster.IsCaseSensitive ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (fields.FirstOrDefault(field => names.Equals(field.Name, wanted.Name)) is not { } stored)
            return $"CAST(NULL AS {wanted.DuckType})";
        string cell = $"{parent}.{SparkText.DuckName(stored.Name)}";
        if (stored.Type == "struct" && wanted.Type == "struct")
        {
            IEnumerable<string> inner =
                wanted.Fields.Select(field => $"{SparkText.DuckName(field.Name)} := {Read(cell, stored.Fields, field, file)}");
            return $"struct_pack({string.Join(", ", inner)})";
        }

        string value = Converted(cell, stored, wanted) ?? Error($"Parquet column cannot be converted in file file://{file}.");
        return $"CAST({value} AS {wanted.DuckType})";
    }
}
