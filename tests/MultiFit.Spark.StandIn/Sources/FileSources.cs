using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.StandIn;

/// <summary>Acts out CREATE VIEW (schema) USING format OPTIONS (…): gives a DuckDB query with the rows that Spark's view would have.</summary>
internal sealed partial class FileSources(Database database, HadoopFiles files, string schemaText, string optionsText)
{
    private readonly Dictionary<string, string> options =
        Option().Matches(optionsText).ToDictionary(match => match.Groups[1].Value, match => SparkText.Unquote(match.Groups[2].Value));

    private readonly (string Name, string Type)[] schema =
        [.. Column().Matches(schemaText).Select(match => (SparkText.Unname(match.Groups[1].Value), match.Groups[2].Value))];

    public string Query(string format)
    {
        if (format == "delta")
            return new DeltaLog(files.Resolve(options["path"])).Query(int.Parse(options["versionAsOf"]));
        List<string> paths = files.List(options["path"], Is("recursiveFileLookup"));
        if (options.TryGetValue("pathGlobFilter", out string? filter))
            paths.RemoveAll(path => !HadoopFiles.Glob(filter).IsMatch(Path.GetFileName(path)));
        return format switch
        {
            "binaryFile" => "SELECT f0 AS path, CAST(f1 AS BIGINT) AS length FROM "
                + database.Store(2, paths.Select(path => new[] { $"file:{path}", $"{new FileInfo(path).Length}" })),
            "text" => $"SELECT unhex(f0) AS value FROM {database.Store(1, paths.SelectMany(Lines).Select(line => new[] { Convert.ToHexString(line) }))}",
            "csv" => Csv(paths),
            "parquet" => Parquet(paths),
            _ => throw new NotSupportedException($"The stand-in cannot read {format}."),
        };
    }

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

    private IEnumerable<byte[]> Lines(string path) => Is("wholetext")
        ? [Bytes(path)]
        : Line().Matches(Encoding.Latin1.GetString(Bytes(path))).Select(line => Encoding.Latin1.GetBytes(line.Groups[1].Value));

    private Dictionary<string, string?> Partitions(string path) => options.TryGetValue("basePath", out string? root)
        ? Path.GetRelativePath(files.Resolve(root), path).Split('/')[..^1].Select(name => name.Split('=', 2)).ToDictionary(
            pair => Uri.UnescapeDataString(pair[0]),
            pair => pair[1] == "__HIVE_DEFAULT_PARTITION__" ? null : Uri.UnescapeDataString(pair[1]))
        : [];

    private string Parquet(List<string> paths)
    {
        if (paths.Count == 0)
            throw new InvalidOperationException("[UNABLE_TO_INFER_SCHEMA] Unable to infer schema for Parquet. It must be specified manually.");
        string[] partitions = [.. Partitions(paths[0]).Keys];
        string places = database.Store(2 + partitions.Length, paths.Select(path => Partitions(path).Values.Prepend(HadoopFiles.UriOf(path)).Prepend(path)));
        var parquet = new ParquetFiles(database, paths);
        IEnumerable<string> columns =
        [
            .. (schema.Length == 0 ? parquet.Names : schema.Select(column => column.Name).Except(partitions)).Select(parquet.Column),
            .. partitions.Select((name, i) => $"places.f{i + 2} AS {SparkText.DuckName(name)}"),
        ];
        return $"SELECT {string.Join(", ", columns)}, places.f1 AS {SparkText.FileColumn} FROM {parquet.Scan} JOIN {places} AS places ON places.f0 = data._path";
    }

    // Like Spark, this finds a malformed record only when a query reads it.
    private string Csv(List<string> paths)
    {
        int width = schema.Length - Partitions(paths[0]).Count;
        string table = database.Store(schema.Length + 2, paths.SelectMany(path => CsvRows(path, width)));
        return $"""
            SELECT {Sql.Each(schema.Length, i => $"f{i} AS {SparkText.DuckName(schema[i].Name)}")}, f{schema.Length} AS {SparkText.FileColumn}
            FROM {table} WHERE CASE WHEN f{schema.Length + 1} IS NULL THEN true ELSE error(f{schema.Length + 1}) END
            """;
    }

    private IEnumerable<string?[]> CsvRows(string path, int width)
    {
        string?[] place = [.. Partitions(path).Values, HadoopFiles.UriOf(path)];
        bool isHeader = Is("header");
        foreach (string?[] fields in CsvRecords.Of(Encoding.UTF8.GetString(Bytes(path)), options["sep"][0], Is("multiLine"), options.GetValueOrDefault("comment")?[0]))
        {
            string? fault = !isHeader
                ? fields.Length == width ? null : $"[MALFORMED_RECORD_IN_PARSING] Malformed records are detected in {place[^1]}: {string.Join(',', fields)}"
                : Is("enforceSchema") || fields.SequenceEqual(schema.Take(width).Select(column => column.Name), StringComparer.OrdinalIgnoreCase)
                    ? null
                    : $"CSV header does not conform to the schema. CSV file: {place[^1]}";
            if (!isHeader || fault is not null)
                yield return [.. fault is null ? fields : new string?[width], .. place, fault];
            isHeader = false;
        }
    }

    [GeneratedRegex($@"(\w+) ({SparkText.Literal})")]
    private static partial Regex Option();

    [GeneratedRegex($@"({SparkText.QuotedName}|\w+) (\w+(?:\(\d+,\d+\))?)")]
    private static partial Regex Column();

    [GeneratedRegex(@"(?!\z)([^\r\n]*)(?:\r\n|\r|\n|\z)")]
    private static partial Regex Line();
}
