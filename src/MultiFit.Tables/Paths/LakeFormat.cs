using MultiFit.IO;

namespace MultiFit.Tables.Paths;

/// <summary>A table format, whose files hold deleted and outdated rows that only the table's log tells from the rest.</summary>
/// <param name="Name">What it is called.</param>
/// <param name="LogFolder">The folder in a table's root that shows it to be one.</param>
/// <param name="LogFile">What some file's name there must hold, where the folder's own name is too common to tell.</param>
internal sealed record LakeFormat(string Name, string LogFolder, string? LogFile = null)
{
    public static LakeFormat Delta { get; } = new("Delta", "_delta_log");

    public static IReadOnlyList<LakeFormat> All { get; } =
        [Delta, new("Iceberg", "metadata", ".metadata.json"), new("Hudi", ".hoodie")];

    /// <summary>Whether a file of this name could be one of a table's own.</summary>
    public static bool MayHold(string path) => FileFormats.ByName(path) is null or TableFormat.Parquet or TableFormat.Orc;

    public InputException Refusal(string folder, string advice) => new(
        $"{folder} is {(Name[0] == 'I' ? "an" : "a")} {Name} table, and reading its files as bare Parquet would count deleted "
        + $"rows. {advice}");
}
