using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.StandIn;

/// <summary>
/// Acts out CREATE VIEW (schema) USING format OPTIONS (…), with the files that were there when it was made. DuckDB has no ORC, so
/// Parquet's bytes stand for it.
/// </summary>
internal sealed partial class FileSource
{
    private readonly Database database;
    private readonly HadoopFiles files;
    private readonly Cluster cluster;
    private readonly ParquetSchemas schemas;
    private readonly string format;
    private readonly Dictionary<string, string> options;
    private readonly List<string> paths;

    public FileSource(
        Database database, HadoopFiles files, Cluster cluster, string format, string schema, Dictionary<string, string> options)
    {
        (this.database, this.files, this.cluster, this.format, this.options) = (database, files, cluster, format, options);
        schemas = new ParquetSchemas(database, cluster);
        List<string> listed = files.List(options["path"], Is("recursiveFileLookup"));
        if (options.TryGetValue("pathGlobFilter", out string? filter))
            listed.RemoveAll(path => !HadoopFiles.Glob(filter).IsMatch(Path.GetFileName(path)));

        // Spark reads no rows from an empty file, but does look for its footer.
        paths = listed.FindAll(path => new FileInfo(path).Length > 0);
        Columns = format switch
        {
            "binaryFile" => [new("path", "string", []), new("length", "bigint", [])],
            "text" => [new("value", "string", [])],
            _ when schema.Length > 0 => SparkField.Parse(schema, cluster),
            _ => schemas.Infer(Is("mergeSchema") ? listed : listed.Take(1), Ignores("ignoreCorruptFiles")),
        };
    }

    public IReadOnlyList<SparkField> Columns { get; }

    /// <summary>Whether a file has gone since the last look, in a view that passes over such files.</summary>
    public bool ForgetsMissingFiles() => Ignores("ignoreMissingFiles") && paths.RemoveAll(path => !File.Exists(path)) > 0;

    /// <summary>A DuckDB query with the rows that Spark's view would have.</summary>
    public string Query() => format switch
    {
        "binaryFile" => Listing(),
        "text" => Text(),
        "csv" => Csv(),
        "parquet" or "orc" => Parquet(),
        _ => throw new NotSupportedException($"The stand-in cannot read {format}."),
    };

    private static byte[] Bytes(string path)
    {
        using Stream file = path.EndsWith(".gz", StringComparison.Ordinal)
            ? new GZipStream(File.OpenRead(path), CompressionMode.Decompress)
            : File.OpenRead(path);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        return bytes.ToArray() is [0xEF, 0xBB, 0xBF, .. var rest] ? rest : bytes.ToArray();
    }

    private bool Is(string option) => options.GetValueOrDefault(option) == "true";

    // Spark 3.3 takes these from the session alone.
    private bool Ignores(string what) =>
        options.ContainsKey(what) && !cluster.IsSpark33 ? Is(what) : cluster.Is($"spark.sql.files.{what}");

    private Dictionary<string, string?> Partitions(string path) => options.TryGetValue("basePath", out string? root)
        ? Path.GetRelativePath(files.Resolve(root), path).Split('/')[..^1].Select(name => name.Split('=', 2)).ToDictionary(
            pair => Uri.UnescapeDataString(pair[0]),
            pair => pair[1] == "__HIVE_DEFAULT_PARTITION__" ? null : Uri.UnescapeDataString(pair[1]))
        : [];

    private string Listing()
    {
        string table = database.Store(2, paths.Select(path => new[] { $"file:{path}", $"{new FileInfo(path).Length}" }));
        return $"SELECT f0 AS path, CAST(f1 AS BIGINT) AS length FROM {table}";
    }

    private string Text()
    {
        string table = database.Store(1, paths.SelectMany(Lines).Select(line => new[] { Convert.ToHexString(line) }));
        return $"SELECT unhex(f0) AS value FROM {table}";
    }

    private IEnumerable<byte[]> Lines(string path)
    {
        if (HadoopFiles.FaultOfOpening(path) is { } fault)
            throw new InvalidOperationException(fault);
        string text = Encoding.Latin1.GetString(Bytes(path));
        IEnumerable<string> lines = Is("wholetext") ? [text] : Line().Matches(text).Select(line => line.Groups[1].Value);
        return lines.Select(Encoding.Latin1.GetBytes);
    }

    // Partition columns come last, wherever the schema states them.
    private string Parquet()
    {
        string[] partitions = [.. paths.Take(1).SelectMany(path => Partitions(path).Keys)];
        SparkField[] stored = [.. Columns.Where(column => !partitions.Contains(column.Name))];
        string rows = new ParquetFiles(schemas, cluster, Ignores("ignoreCorruptFiles")).Query(paths, stored);
        string places = database.Store(
            2 + partitions.Length, paths.Select(path => Partitions(path).Values.Prepend(HadoopFiles.UriOf(path)).Prepend(path)));
        string[] columns =
        [
            .. stored.Select((column, i) => $"p{i} AS {SparkText.DuckName(column.Name)}"),
            .. partitions.Select((name, i) => $"f{i + 2} AS {SparkText.DuckName(name)}"),
            $"f1 AS {SparkText.FileColumn}",
        ];
        return $"SELECT {string.Join(", ", columns)} FROM ({rows}) AS data JOIN {places} AS places ON f0 = _path";
    }

    // Like Spark, this finds a malformed record only when a query reads it.
    private string Csv()
    {
        int count = Columns.Count, width = count - Partitions(paths[0]).Count;
        string table = database.Store(count + 2, paths.SelectMany(path => CsvRows(path, width)));
        return $"""
            SELECT {Sql.Each(count, i => $"f{i} AS {SparkText.DuckName(Columns[i].Name)}")}, f{count} AS {SparkText.FileColumn}
            FROM {table} WHERE CASE WHEN f{count + 1} IS NULL THEN true ELSE error(f{count + 1}) END
            """;
    }

    private IEnumerable<string?[]> CsvRows(string path, int width)
    {
        string?[] place = [.. Partitions(path).Values, HadoopFiles.UriOf(path)];
        string text = Encoding.UTF8.GetString(Bytes(path));
        bool isHeader = Is("header");
        char? comment = options.GetValueOrDefault("comment")?[0];
        foreach (string?[] fields in CsvRecords.Of(text, options["sep"][0], Is("multiLine"), comment))
        {
            string? fault = HadoopFiles.FaultOfOpening(path)
                ?? (isHeader ? FaultOfHeader(fields, width, path) : FaultOfRecord(fields, width));
            if (!isHeader || fault is not null)
                yield return [.. fault is null ? fields : new string?[width], .. place, fault];
            isHeader = false;
        }
    }

    private static string? FaultOfRecord(string?[] fields, int width) =>
        fields.Length == width ? null : $"[MALFORMED_RECORD_IN_PARSING] Malformed records: {string.Join(',', fields)}";

    private string? FaultOfHeader(string?[] fields, int width, string path)
    {
        StringComparer names = cluster.IsCaseSensitive ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        return Is("enforceSchema") || fields.SequenceEqual(Columns.Take(width).Select(column => column.Name), names)
            ? null
            : $"CSV header does not conform to the schema. CSV file: {HadoopFiles.UriOf(path)}";
    }

    [GeneratedRegex(@"(?!\z)([^\r\n]*)(?:\r\n|\r|\n|\z)")]
    private static partial Regex Line();
}
