using MultiFit.IO;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Sources;

/// <summary>Makes the views that read CSV, Parquet and ORC files.</summary>
/// <param name="workspace">Where the views go.</param>
/// <param name="request">Its text options, and the names that help to find a header.</param>
/// <param name="multiLine">Whether any text file may have line ends in its fields.</param>
internal sealed class FileViews(Workspace workspace, TableRequest request, bool multiLine)
{
    /// <summary>One file, whose partition values become constants.</summary>
    public SourcePart OpenOne(InputFile file, TableFormat format, string role, CancellationToken cancellation)
    {
        if (format == TableFormat.Csv)
        {
            var head = new TextHead(HeadStatement.Run(workspace, file, cancellation), request, file.Path, multiLine);
            string schema = Sql.Each(head.Dialect.Columns.Count, i => $"c{i} STRING");
            string options = Sql.Options([("path", InputPath.Escape(file.Path)), .. head.Options(checkHeaders: false)]);
            string view = workspace.CreateView(role, $"({schema}) USING csv {options}", cancellation);
            SourceColumn[] columns = [.. head.Dialect.Columns.Select(name => new SourceColumn(name, SourceType.Untyped))];
            string[] cells = [.. columns.Select((_, i) => $"c{i}")];
            return WithFolders(new SourcePart(file.Path, view, columns, cells) { Text = head, Record = cells }, file);
        }

        string columnar = OpenColumnar(file, format, role, cancellation);
        return WithFolders(SourcePart.ByPosition(file.Path, columnar, DescribeStatement.Run(workspace, columnar, cancellation)), file);
    }

    /// <summary>
    /// All the files of a set, with the columns of one of them, or null if Spark cannot be told those. The view states its schema, or Spark
    /// would guess the types of partition values and make 1 of site=001.
    /// </summary>
    public SourcePart? OpenAll(FileSet set, SourcePart model, IReadOnlyCollection<int> used, string role, CancellationToken cancellation)
    {
        IReadOnlyList<PartitionValue> folders = set.Files[0].Partitions;
        SourceColumn[] own = [.. model.Schema.Where((column, i) => !column.IsPartition && (model.Text is not null || used.Contains(i)))];
        SourceColumn[] stated = [.. own, .. model.Schema.Where(column => column.IsPartition && folders.Any(folder => folder.Column == column.Name))];
        if (own.Length < Math.Max(1, model.Record.Count) || model.Text?.Dialect.HasRowNames == true
            || !stated.All(column => Sql.CanName(column.Name) && column.Type != SourceType.Unsupported)
            || stated.DistinctBy(column => column.Name, StringComparer.OrdinalIgnoreCase).Count() < own.Length + folders.Count)
        {
            return null;
        }

        string schema = string.Join(", ", stated.Select(column => $"{Sql.Name(column.Name)} {(column.TypeName ?? "string").ToUpperInvariant()}"));
        string options = Sql.Options(
        [
            ("path", set.Input.Pattern),
            folders.Count > 0 ? ("basePath", set.Input.Root is "" ? "." : set.Input.Root) : ("recursiveFileLookup", "true"),
            ("pathGlobFilter", set.NameFilter),
            .. model.Text?.Options(checkHeaders: true) ?? [],
        ]);
        string view = workspace.CreateView(role, $"({schema}) USING {NameOf(set.Format)} {options}", cancellation);
        return model with
        {
            Name = set.Input.Given,
            From = view,
            Cells = [.. model.Schema.Select((column, i) => stated.Contains(column) ? Sql.Name(column.Name) : model.Cells[i])],
            Record = [.. own.Take(model.Record.Count).Select(column => Sql.Name(column.Name))],
            Files = set.Files,
            Format = set.Format,
        };
    }

    // As in process, a partition replaces a stored column of its name, and a folder in the input's own path yields to one.
    private static SourcePart WithFolders(SourcePart part, InputFile file)
    {
        List<(SourceColumn Column, string Cell)> all = [.. part.Schema.Zip(part.Cells)];
        foreach (PartitionValue folder in file.Partitions.Concat(file.OuterPartitions))
        {
            (SourceColumn, string) constant = (PartitionCells.ColumnOf(folder), folder.Value is null ? "CAST(NULL AS STRING)" : Sql.Text(folder.Value));
            int same = all.FindIndex(each => each.Column.Name.Equals(folder.Column, StringComparison.OrdinalIgnoreCase));
            if (same < 0)
                all.Add(constant);
            else if (file.Partitions.Contains(folder))
                all[same] = constant;
        }

        return part with { Schema = all.ConvertAll(each => each.Column), Cells = all.ConvertAll(each => each.Cell), Files = [file] };
    }

    private static string NameOf(TableFormat format) => format.ToString().ToLowerInvariant();

    private string OpenColumnar(InputFile file, TableFormat format, string role, CancellationToken cancellation)
    {
        try
        {
            return workspace.CreateView(role, $"USING {NameOf(format)} {Sql.Options(("path", InputPath.Escape(file.Path)))}", cancellation);
        }
        catch (EngineException error) when (error.Says(
            "footer", "not a Parquet file", "Illegal Parquet type", "magic bytes", "already exists", "duplicate column"))
        {
            throw new InputException($"Spark cannot read {file.Path} as {format}: {error.Cause()}", error);
        }
    }
}
