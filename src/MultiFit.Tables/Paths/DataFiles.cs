using MultiFit.IO;

namespace MultiFit.Tables.Paths;

/// <summary>Which files of a folder are its data, by their names: it often holds notes too, or a sample sheet.</summary>
internal static class DataFiles
{
    public static List<InputFile> Among(List<InputFile> files, string input, TableRequest request, List<string> warnings)
    {
        files = WithoutSheet(files, request);
        HashSet<TableFormat> present = [.. files.Select(file => FileFormats.ByName(file.Path)).OfType<TableFormat>()];
        if (present.Contains(TableFormat.Fcs))
            present.Remove(TableFormat.Csv);
        if (present.Count > 1)
            present.Remove(TableFormat.Xlsx);
        if (request.Format is null && present.Count > 1)
        {
            throw new InputException($"{input} holds {string.Join(" and ", present.Order().Select(FileFormats.NameOf))} files. "
                + "Choose with --format, or with a pattern.");
        }

        TableFormat? format = request.Format ?? (present.Count == 1 ? present.First() : null);
        bool anyNamed = format is not null && files.Exists(file => FileFormats.ByName(file.Path) == format);
        bool IsData(string path)
        {
            if (FileFormats.ByName(path) is { } named)
                return named == format;
            return anyNamed ? IsPartFile(path) : !IsNotes(path);
        }

        ILookup<bool, InputFile> isData = files.ToLookup(file => IsData(file.Path));
        if (isData[false].Any())
        {
            warnings.Add($"Passed over as not {(format is null ? "data" : FileFormats.NameOf(format.Value))} files: "
                + $"{InputFile.Few([.. isData[false].Select(file => file.Path).Order(StringComparer.Ordinal)])}.");
        }

        return [.. isData[true]];
    }

    /// <summary>These files but for the request's sample sheet, unless that is the only one.</summary>
    public static List<InputFile> WithoutSheet(List<InputFile> files, TableRequest request)
    {
        static string PlaceOf(string location) => LakeUri.LocalPath(location) is { } path ? Path.GetFullPath(path) : location;
        string? sheet = request.SampleSheet is { Length: > 0 } given && files.Count > 1 ? PlaceOf(given) : null;
        return sheet is null ? files : files.FindAll(file => PlaceOf(file.Path) != sheet);
    }

    // Hive and old Spark write their data with no extension.
    private static bool IsPartFile(string path)
    {
        if (FileFormats.ExtensionOf(path) is not ("" or ".C000"))
            return false;
        string name = Path.GetFileName(path);
        return char.IsAsciiDigit(name[0]) || name.StartsWith("part-", StringComparison.Ordinal);
    }

    private static bool IsNotes(string path) =>
        FileFormats.ExtensionOf(path) is ".MD" or ".JSON" or ".XML" or ".PDF" or ".HTML" or ".LOG"
        || Path.GetFileNameWithoutExtension(path).ToUpperInvariant() is "README" or "LICENSE";
}
