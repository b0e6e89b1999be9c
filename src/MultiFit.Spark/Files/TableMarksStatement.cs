using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Files;

/// <summary>Looks in a folder for the log of a table format. Spark hides such folders unless a glob names them.</summary>
internal static class TableMarksStatement
{
    /// <summary>The glob also names <paramref name="entry"/>, which exists, as one that matches nothing is an error.</summary>
    public static LakeFormat? Run(Workspace workspace, string folder, string entry, CancellationToken cancellation)
    {
        string pattern = InputPath.OneOf(folder, [.. LakeFormat.All.Select(format => format.LogFolder), entry]);
        string view = ListingStatement.CreateView(workspace, pattern, null, cancellation);
        IEnumerable<string> counts = LakeFormat.All.Select(format =>
            $"count(CASE WHEN {IsInLog(format, folder)} THEN 1 END) AS {format.Name.ToLowerInvariant()}");
        object?[] files = workspace.RunForOneRow($"SELECT {string.Join(",\n  ", counts)}\nFROM {view}", cancellation);
        return LakeFormat.All.Where((_, i) => (long)files[i]! > 0).FirstOrDefault();
    }

    private static string IsInLog(LakeFormat format, string folder)
    {
        static string Holds(string text) => $"instr(path, {Sql.Text(text)}) > 0";

        return format.LogFile is null
            ? Holds($"/{format.LogFolder}/")
            : $"{Holds($"/{InputPath.NameOf(folder)}/{format.LogFolder}/")} AND {Holds(format.LogFile)}";
    }
}
