namespace MultiFit.Spark.Sessions;

/// <summary>What differs between clusters: version, settings, and what a platform refuses. It changes no setting.</summary>
internal sealed class SparkTraits
{
    private const string IgnoreCorrupt = "spark.sql.files.ignoreCorruptFiles";
    private const string IgnoreMissing = "spark.sql.files.ignoreMissingFiles";

    private readonly Workspace workspace;
    private readonly Dictionary<string, bool> settings = [];
    private bool? hasFileNameFunction;

    private SparkTraits(Workspace workspace, string version) => (this.workspace, Version) = (workspace, version);

    public string Version { get; }

    /// <summary>Spark 3.4 brought timestamps with no zone, and options that overrule a session's way with bad files.</summary>
    public bool IsBefore34 => Version.Split('.') is ["3", "0" or "1" or "2" or "3", ..];

    /// <summary>The type of a moment in time. From 3.4, a setting decides which type the word TIMESTAMP means.</summary>
    public string InstantType => IsBefore34 ? "TIMESTAMP" : "TIMESTAMP_LTZ";

    /// <summary>Set once _metadata has failed to resolve, so that it is not tried for every folder.</summary>
    public bool LacksFileMetadata { get; set; }

    public static SparkTraits Ask(Workspace workspace, CancellationToken cancellation)
    {
        string versionAndCommit = (string)workspace.RunForOneRow("SELECT version() AS version", cancellation)[0]!;
        return new(workspace, versionAndCommit.Split(' ')[0]);
    }

    /// <summary>A setting's text; null if the cluster hides it.</summary>
    public static string? Setting(Workspace workspace, string key, CancellationToken cancellation)
    {
        try
        {
            return workspace.RunForOneRow($"SET {key}", cancellation)[1] as string;
        }
        catch (EngineException error) when (error.IsRefusal())
        {
            return null;
        }
    }

    /// <summary>Whether input_file_name() may be used. Databricks refuses it under Unity Catalog, and from 17.3.</summary>
    public bool HasFileNameFunction(string from, CancellationToken cancellation)
    {
        string noRows = $"SELECT input_file_name() AS file FROM {from} LIMIT 0";
        return hasFileNameFunction ??= workspace.TryRun(noRows, cancellation) is not null;
    }

    public bool SkipsFiles(CancellationToken cancellation) =>
        IsOn(IgnoreCorrupt, cancellation) || IsOn(IgnoreMissing, cancellation);

    /// <summary>For sources whose options cannot overrule the session.</summary>
    public void RefuseSkippingFiles(string source, CancellationToken cancellation)
    {
        RefuseIfOn(IgnoreCorrupt, $"pass over any damaged file of {source}", cancellation);
        RefuseIfOn(IgnoreMissing, $"pass over any file of {source} that has gone", cancellation);
    }

    /// <summary>Refuses a setting that is off by default. One that the cluster hides is taken to be so.</summary>
    public void RefuseIfOn(string setting, string effect, CancellationToken cancellation)
    {
        if (IsOn(setting, cancellation))
        {
            throw new InputException($"{setting} is on in this Spark session, so Spark would {effect} without a word. "
                + $"Set {setting}=false for this scan.");
        }
    }

    private bool IsOn(string setting, CancellationToken cancellation) => settings.TryGetValue(setting, out bool isOn)
        ? isOn
        : settings[setting] = bool.TryParse(Setting(workspace, setting, cancellation), out isOn) && isOn;
}
