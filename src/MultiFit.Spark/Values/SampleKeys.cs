using MultiFit.IO;
using MultiFit.Model;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Values;

/// <summary>What names a cohort's samples: a value's label, or a part's number and the end of a file's path.</summary>
internal sealed class SampleKeys
{
    private const string NoKey = "null";

    // Between the labels of several columns, which are letters and digits.
    private const char Between = '_';

    private readonly IReadOnlyList<ScanPart> parts;
    private readonly FileNames?[] names;
    private readonly Dictionary<InputFile, string> keyOfFile = [];

    public SampleKeys(TableRequest request, IReadOnlyList<ScanPart> parts)
    {
        this.parts = parts;
        Flag = request.ByFile ? "--by-file" : "--by";
        names = [.. parts.Select(part => request.ByFile && part.Source.Files.Count > 1 ? new FileNames(part.Source) : null)];
        if (!request.ByFile)
            return;
        InputFile[] files = [.. parts.SelectMany(part => part.Source.Files)];
        if (files.Length > Limits.Samples)
            throw ValueKeys.TooManySamples(Flag);
        keyOfFile = files.Zip(ValueKeys.OfFiles([.. files.Select(file => file.Path)])).ToDictionary();
    }

    public string Flag { get; }

    /// <summary>The samples that exist even if they have no row.</summary>
    public IEnumerable<string> Known => keyOfFile.Values;

    public static string OfColumns(IEnumerable<ColumnReader> columns) =>
        string.Join($" || '{Between}' || ", columns.Select(column => $"coalesce({Labels.Of(column)}, '{NoKey}')"));

    public string OfFile(int part) => names[part] is { } several ? $"'{part}-' || {several.TailSql}" : $"'{part}-'";

    public string? TextOf(string label)
    {
        if (label.Split('-') is not [var number, var tail])
            return CompoundKeys.Join([.. label.Split(Between).Select(each => each == NoKey ? null : Labels.TextOf(each))]);
        int part = int.Parse(number);
        InputFile file = names[part] is { } several
            ? several.Find(tail) ?? throw new EngineException(
                $"The table changed during the scan: rows came from '{Sql.Unhex(tail)}', which was not among its files.")
            : parts[part].Source.Files[0];
        return keyOfFile[file];
    }
}
