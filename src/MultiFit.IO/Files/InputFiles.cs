using MultiFit.Text;

namespace MultiFit.IO.Files;

/// <summary>Lists the files that a request's inputs stand for, in a fixed order and each once.</summary>
internal static class InputFiles
{
    public const string SparkAdvice = "Scan it on Spark, with --remote sc://HOST:PORT or the spark-submit job.";

    public static List<InputFile> List(TableRequest request, List<string> warnings, CancellationToken cancellation)
    {
        if (request.Table is not null)
            throw new InputException($"--table names a table in Spark's catalog. {SparkAdvice}");
        if (request.Inputs.Count == 0)
            throw NoInput();

        var files = new List<InputFile>();
        var seen = new HashSet<string>();
        var repeated = new List<string>();
        var tables = new LakeTables();
        foreach (string input in request.Inputs)
        {
            foreach (InputFile file in Expand(input, request, tables, warnings, cancellation))
            {
                if (seen.Add(file.IsStandardInput ? "-" : FolderWalk.Identity(new FileInfo(file.Path))))
                    files.Add(file);
                else
                    repeated.Add(file.Path);
            }
        }

        if (repeated.Count > 0)
            warnings.Add($"Named more than once, and read once: {Few(repeated)}.");
        return files;
    }

    public static InputException NoInput() =>
        new("No input is named. Give a file, a folder, a pattern such as 'data/*.csv', or - for standard input.");

    public static string Few(IReadOnlyList<string> names) => ValueText.FirstFew(names, 3);

    private static List<InputFile> Expand(
        string input, TableRequest request, LakeTables tables, List<string> warnings, CancellationToken cancellation)
    {
        if (input == "-")
            return [InputFile.StandardInput];
        if (input.StartsWith("file:/", StringComparison.Ordinal) && Uri.TryCreate(input, UriKind.Absolute, out Uri? uri))
            input = uri.LocalPath;
        if (File.Exists(input))
        {
            tables.RefuseFile(input);
            return [FolderWalk.Describe(input, Path.GetDirectoryName(input) ?? "")];
        }

        var walk = new FolderWalk(tables, cancellation);
        if (Directory.Exists(input))
            walk.AddFolder(input, input);
        else if (input.Contains("://", StringComparison.Ordinal) || input.StartsWith("dbfs:/", StringComparison.Ordinal))
            throw new InputException($"{input} is not on this machine. {SparkAdvice}");
        else if (!Glob.IsPattern(input))
            throw NotFound(input);
        else if (!walk.AddMatches(input))
            throw new InputException($"No file matches {input}.");

        List<InputFile> files = [.. walk.Matched, .. DataFiles(walk.InFolders, input, request, warnings)];
        List<string> empty = [.. files.Where(file => file.Length == 0).Select(file => file.Path)];
        if (empty.Count > 0)
            warnings.Add($"Passed over as empty: {Few(empty)}.");
        files.RemoveAll(file => file.Length == 0);
        files.Sort((a, b) => string.CompareOrdinal(a.Path, b.Path));
        return files.Count > 0 ? files : throw new InputException($"{input} holds no "
            + $"{(request.Format is { } asked ? FileOpener.NameOf(asked) : "CSV, Parquet or FCS")} file with anything in it.");
    }

    /// <summary>
    /// Which files of a folder are its data, by their names: it often holds notes too, and one of FCS files a sample sheet.
    /// </summary>
    public static List<InputFile> DataFiles(List<InputFile> files, string input, TableRequest request, List<string> warnings)
    {
        HashSet<TableFormat> present = [.. files.Select(file => FileOpener.FormatByName(file.Path)).OfType<TableFormat>()];
        if (present.Contains(TableFormat.Fcs))
            present.Remove(TableFormat.Csv);
        if (request.Format is null && present.Count > 1)
        {
            throw new InputException($"{input} holds {string.Join(" and ", present.Order().Select(FileOpener.NameOf))} files. "
                + "Choose with --format, or with a pattern.");
        }

        TableFormat? format = request.Format ?? (present.Count == 1 ? present.First() : null);
        bool anyNamed = format is not null && files.Exists(file => FileOpener.FormatByName(file.Path) == format);
        ILookup<bool, InputFile> isData = files.ToLookup(file =>
            FileOpener.FormatByName(file.Path) is { } named ? named == format : anyNamed ? IsPartFile(file.Path) : !IsNotes(file.Path));
        if (isData[false].Any())
        {
            warnings.Add($"Passed over as not {(format is null ? "data" : FileOpener.NameOf(format.Value))} files: "
                + $"{Few([.. isData[false].Select(file => file.Path).Order(StringComparer.Ordinal)])}.");
        }

        return [.. isData[true]];
    }

    // Hive and old Spark write their data with no extension.
    private static bool IsPartFile(string path) => FileOpener.ExtensionOf(path) is "" or ".C000"
        && Path.GetFileName(path) is var name && (char.IsAsciiDigit(name[0]) || name.StartsWith("part-", StringComparison.Ordinal));

    private static bool IsNotes(string path) => FileOpener.ExtensionOf(path) is ".MD" or ".JSON" or ".XML" or ".PDF" or ".HTML" or ".LOG"
        || Path.GetFileNameWithoutExtension(path).ToUpperInvariant() is "README" or "LICENSE";

    private static InputException NotFound(string input)
    {
        string folder = Path.GetDirectoryName(input) is { Length: > 0 } parent ? parent : ".";
        var neighbours = Directory.Exists(folder)
            ? Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions())
                .Take(10_000).Select(path => Path.GetFileName(path))
            : [];
        return new($"There is no file or folder '{input}'.{Spelling.Suggest(Path.GetFileName(input), neighbours)}");
    }
}
