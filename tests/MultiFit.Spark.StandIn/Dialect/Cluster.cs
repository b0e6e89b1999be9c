namespace MultiFit.Spark.StandIn;

/// <summary>The Spark that the stand-in acts out: its version, its settings and what its platform refuses.</summary>
internal sealed record Cluster
{
    private static readonly Dictionary<string, string> Defaults = new()
    {
        ["spark.sql.caseSensitive"] = "false",
        ["spark.sql.files.ignoreCorruptFiles"] = "false",
        ["spark.sql.files.ignoreMissingFiles"] = "false",
        ["spark.sql.legacy.parquet.nanosAsLong"] = "false",
        ["spark.sql.parquet.int96TimestampConversion"] = "false",
        ["spark.sql.parquet.respectSummaryFiles"] = "false",
        ["spark.sql.parser.escapedStringLiterals"] = "false",
        ["spark.sql.session.timeZone"] = "UTC",
        ["spark.sql.timestampType"] = "TIMESTAMP_LTZ",
    };

    /// <summary>What version() says. The stand-in behaves as Spark 3.5 unless this starts with 3.3.</summary>
    public string Version { get; init; } = "stand-in";

    /// <summary>Whether SET is refused, as on Databricks serverless.</summary>
    public bool HidesSettings { get; init; }

    /// <summary>Whether input_file_name() and input_file_block_start() are refused, as under Unity Catalog.</summary>
    public bool RefusesFileFunctions { get; init; }

    public bool RefusesMetadata { get; init; }

    public bool IsSpark33 => Version.StartsWith("3.3", StringComparison.Ordinal);

    public bool IsCaseSensitive => Is("spark.sql.caseSensitive");

    public bool TimestampHasNoZone => Setting("spark.sql.timestampType") == "TIMESTAMP_NTZ";

    private Dictionary<string, string> Settings { get; init; } = Defaults;

    /// <summary>The same with a setting changed, written as key=value.</summary>
    public Cluster With(string setting) => setting.Split('=', 2) is [var key, var value] && Defaults.ContainsKey(key)
        ? this with { Settings = new(Settings) { [key] = value } }
        : throw new NotSupportedException($"The stand-in does not act out the setting {setting}.");

    public string Setting(string key) => Settings.GetValueOrDefault(key, "<undefined>");

    public bool Is(string key) => Setting(key).Equals("true", StringComparison.OrdinalIgnoreCase);

    /// <summary>Throws as the cluster would for a statement that uses what it lacks.</summary>
    public void Check(string sql)
    {
        bool Uses(string text) => sql.Contains(text, StringComparison.Ordinal);

        string? refusal =
            RefusesFileFunctions && Uses("input_file_")
                ? "[UC_COMMAND_NOT_SUPPORTED.WITH_RECOMMENDATION] The command(s): input_file_name are not supported."
            : RefusesMetadata && Uses("_metadata.") ? "[UNRESOLVED_COLUMN] `_metadata` cannot be resolved."
            : HidesSettings && sql.StartsWith("SET ", StringComparison.Ordinal) ? "[CONFIG_NOT_AVAILABLE] It is not available."
            : IsSpark33 && Uses("TIMESTAMP_LTZ") ? "DataType timestamp_ltz is not supported."
            : TimestampHasNoZone && Uses("AS TIMESTAMP)") ? "[DATATYPE_MISMATCH] unix_micros takes no TIMESTAMP_NTZ."
            : null;
        if (refusal is not null)
            throw new InvalidOperationException(refusal);
    }
}
