using MultiFit.IO;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Values;

/// <summary>Opens a request's inputs as few views as will give the rows that the in-process readers would. It makes no pass over the rows.</summary>
internal static class ScanSource
{
    private const int MostViews = 1_000;

    /// <summary>The parts to scan. If <paramref name="careful"/>, each file gets its own view, and text may have line ends in its fields.</summary>
    public static List<ScanPart> Open(Workspace workspace, TableRequest request, bool careful, List<string> warnings, CancellationToken cancellation)
    {
        var parts = new List<ScanPart>();
        void Add(SourcePart source) => parts.Add(ScanPart.Of(source, request, parts.FirstOrDefault()));
        string NextRole() => $"source{parts.Count}";

        if (request.Table is not null)
            Add(TableSource.OpenCatalog(workspace, request.Table, cancellation));
        var views = new FileViews(workspace, request, multiLine: careful);
        foreach (FileSet set in request.Table is null ? new FileFinder(workspace, request, warnings, cancellation).Find() : [])
        {
            if (set.Format == TableFormat.Delta)
            {
                Add(TableSource.OpenDelta(workspace, set.Input, NextRole(), cancellation));
                continue;
            }

            string role = NextRole();
            Add(views.OpenOne(set.Files[0], set.Format, role, cancellation));
            bool tooMany = parts.Count + set.Files.Count - 1 > MostViews;
            bool few = set.Files.Count <= (set.Format == TableFormat.Csv ? workspace.Tuning.SeparateTextFiles : 1);
            if (set.ReadableAsOne && (tooMany || !(few || careful)) && views.OpenAll(set, parts[^1].Source, parts[^1].Used, role, cancellation) is { } all)
            {
                parts[^1] = parts[^1] with { Source = all };
                continue;
            }

            if (tooMany)
            {
                throw new InputException($"Spark cannot read {set.Input.Given} as one table, because of its folders' or columns' names, and over "
                    + $"{MostViews:N0} files are too many to read one by one. {TextHead.ConvertAdvice}");
            }

            foreach (InputFile file in set.Files.Skip(1))
                Add(views.OpenOne(file, set.Format, NextRole(), cancellation));
        }

        return request.ByFile && parts.Find(part => part.Source.Files.Count == 0) is { } table
            ? throw new InputException($"--by-file: the files of {table.Source.Name} are its own affair and no samples. Use --by with a column.")
            : parts;
    }

    /// <summary>Refuses what needs no look at Spark to be refused.</summary>
    public static void Check(TableRequest request)
    {
        if ((request.Table is null) == (request.Inputs.Count == 0))
            throw new InputException("Name either inputs (files, folders, patterns or lake URIs) or a catalog table with --table.");
        if (request.Compensate || request.SpilloverFile is not null || request.DataSet is not null)
            throw new InputException($"--compensate and --data-set are for FCS files, which Spark cannot read. {TextHead.ConvertAdvice}");
        TextHead.Check(request.Text);
    }
}
