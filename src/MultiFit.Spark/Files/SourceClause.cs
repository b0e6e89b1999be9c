using MultiFit.IO;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Files;

/// <summary>The USING clause of a view of files, with options that keep the session's settings from changing its rows.</summary>
internal static class SourceClause
{
    private static readonly (string, string?)[] EveryFileCounts =
        [("ignoreCorruptFiles", "false"), ("ignoreMissingFiles", "false")];

    /// <summary>The clause for Spark's name of a source. Options that are null are left out.</summary>
    public static string Of(string source, params (string, string?)[] options)
    {
        (string, string?)[] ofFormat = source switch
        {
            // Old dates are read as they are stored, as in process, unless the file says that it has the Julian calendar.
            "parquet" => [("datetimeRebaseMode", "CORRECTED"), ("int96RebaseMode", "CORRECTED")],
            "orc" => [("orc.force.positional.evolution", "false")],
            _ => [],
        };
        return $"USING {source} {Sql.Options([.. options, .. EveryFileCounts, .. ofFormat])}";
    }

    public static string NameOf(TableFormat format) => format.ToString().ToLowerInvariant();
}
