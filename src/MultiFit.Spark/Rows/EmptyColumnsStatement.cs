using MultiFit.IO;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Spark.Values;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Rows;

/// <summary>
/// Spark gives nulls for a column that one of a view's files lacks. This finds the files in which a column that the scan reads has no value
/// at all, and looks at their own schemas.
/// </summary>
internal static class EmptyColumnsStatement
{
    private const int MostFilesOpened = 200;

    /// <summary>Refuses a file that lacks a column. It costs a pass, so it is skipped where the census shows that there is no null.</summary>
    public static void Check(Workspace workspace, ScanPart part, Census census, TableRequest request, List<string> warnings, CancellationToken cancellation)
    {
        SourcePart source = part.Source;
        bool mayHaveNulls = part.RowConditions.Any()
            || census.Samples.Any(sample => sample.Complete < sample.Total || (request.IsCohort && sample.Key is null));
        if (source.Files.Count < 2 || source.Text is not null || !mayHaveNulls)
            return;

        int[] stored = [.. part.Used.Where(column => !source.Schema[column].IsPartition)];
        var names = new FileNames(source.Files);
        string sql = $"""
              SELECT file FROM (SELECT {names.TailSql} AS file, {string.Join(", ", stored.Select(column => $"{source.Cells[column]} AS t{column}"))}
              FROM {part.From()}) AS cells
              GROUP BY file HAVING {string.Join(" OR ", stored.Select(column => $"count(t{column}) = 0"))}
            """;
        InputFile[] suspects;
        try
        {
            suspects = [.. source.Files.Intersect(workspace.RunCounted(sql, cancellation).Select(row => names.Find((string)row[0]!)).OfType<InputFile>())];
        }
        catch (EngineException error) when (error.Says("UC_COMMAND_NOT_SUPPORTED"))
        {
            warnings.Add("This cluster cannot tell which file a row is from, "
                + $"so a file of {source.Name} that lacks a column would count as missing values.");
            return;
        }

        var views = new FileViews(workspace, request, multiLine: false);
        foreach (InputFile file in suspects.Take(MostFilesOpened))
        {
            var present = views.OpenOne(file, source.Format, "files", cancellation).Schema
                .Select(column => column.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
            if (stored.Select(column => source.Schema[column].Name).FirstOrDefault(name => !present.Contains(name)) is { } lacking)
                throw new InputException($"{file.Path} has no column '{lacking}', which {source.Files[0].Path} has.");
        }

        if (suspects.Length > MostFilesOpened)
        {
            warnings.Add($"In {suspects.Length:N0} files a column has no value at all. "
                + $"The first {MostFilesOpened} do have the column; the others were not opened to see.");
        }
    }
}
