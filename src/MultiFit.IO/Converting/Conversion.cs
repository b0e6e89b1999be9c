using MultiFit.IO.Files;
using MultiFit.IO.Listing;
using MultiFit.IO.Opening;
using MultiFit.IO.ParquetFiles;
using MultiFit.IO.Reading;
using MultiFit.IO.Storage;
using MultiFit.IO.Surveying;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Paths;
using Parquet;
using Parquet.Schema;

namespace MultiFit.IO.Converting;

/// <summary>Where a conversion goes, and what its columns are called.</summary>
/// <param name="Path">A file if it ends in .parquet, and else a folder with a file for each input.</param>
/// <param name="SampleColumn">The name of the column that holds each row's --by-file key.</param>
/// <param name="ByMarker">Whether a cytometer's channels take their markers' names.</param>
internal sealed record ConversionTarget(string Path, string SampleColumn, bool ByMarker)
{
    public const string Command = "convert";

    public bool IsOneFile { get; } = FileFormats.ByName(Path) == TableFormat.Parquet && !Directory.Exists(Path);

    public bool Overwrite { get; init; }

    /// <summary>Whether the folder lies inside an input, and must be passed over when that is read again.</summary>
    public bool IsInsideInput { get; init; }

    public static string PartName(int file) => $"part-{file:00000}.parquet";
}

internal sealed record ConversionResult(int Files, long Rows, int Columns, IReadOnlyList<string> Warnings);

/// <summary>Writes files as one Parquet data set. A first pass settles the types, so that every part has one schema.</summary>
internal sealed class Conversion
{
    private const int CellsPerGroup = 1 << 23, MostRowsPerGroup = 1 << 20;

    private readonly Survey survey;
    private readonly CancellationToken cancellation;
    private readonly IProgress<double>? progress;
    private readonly Dictionary<TableFile, List<Piece>> piped = [];
    private readonly List<(SurveyedColumn Input, OutputColumn Output)> columns = [];
    private readonly Dictionary<string, string> metadata = new() { [ParquetMarks.CommandKey] = ConversionTarget.Command };
    private readonly TextColumn samples;
    private readonly string[] keys;
    private long rows;

    private Conversion(OpenedInputs inputs, ConversionTarget target, IProgress<double>? progress, CancellationToken cancellation)
    {
        (this.progress, this.cancellation) = (progress, cancellation);
        survey = new Survey(inputs.Files);
        samples = new TextColumn(target.SampleColumn);
        keys = SampleBuilder.KeysOf(inputs.Files);
    }

    public static ConversionResult Run(
        OpenedInputs inputs, ConversionTarget target, IProgress<double>? progress, CancellationToken cancellation)
    {
        var conversion = new Conversion(inputs, target, progress, cancellation);
        conversion.Plan(target, inputs.Warnings);
        if (target.IsOneFile)
        {
            AtomicFile.Write(target.Path, stream => conversion.Write(stream, 0, inputs.Files.Count));
        }
        else
        {
            using var folder = new StagedFolder(target.Path, target.Overwrite);
            for (int file = 0; file < inputs.Files.Count; file++)
                folder.Write(ConversionTarget.PartName(file), stream => conversion.Write(stream, file, 1));
            if (target.IsInsideInput)
                folder.Write(FolderWalk.CopyMarker, _ => { });
            folder.Commit();
        }

        inputs.CollectWarnings(file => Survey.Readable(inputs.Files[file]));
        return new(inputs.Files.Count, conversion.rows, conversion.columns.Count + 1, inputs.Warnings);
    }

    private void Write(Stream stream, int firstFile, int files) => WriteAsync(stream, firstFile, files).GetAwaiter().GetResult();

    private void Plan(ConversionTarget target, List<string> warnings)
    {
        if (string.IsNullOrWhiteSpace(target.SampleColumn)
            || survey.Columns.Exists(column => ColumnNames.AreAlike(NameOf(column), target.SampleColumn)))
        {
            throw new InputException($"The column for each row's file cannot be named '{target.SampleColumn}', "
                + "as the input has one. Give another name with --sample-column.");
        }

        if (survey.Columns.Exists(column => column.Profile.Type is not (SourceType.Float or SourceType.Double))
            || survey.Files.Any(file => file.Rows is null))
            survey.Run(PiecesOf, 0, null, cancellation);
        warnings.AddRange(survey.Oddities());

        // Spark refuses a file with two names that differ only in letter case.
        var taken = new HashSet<string>([target.SampleColumn], StringComparer.OrdinalIgnoreCase);
        foreach (SurveyedColumn column in survey.Columns)
        {
            string name = NameOf(column);
            if (column.Profile.Type == SourceType.Unsupported)
            {
                warnings.Add($"Column '{name}' holds {column.Source.Description}, and was left out.");
                continue;
            }

            for (int copy = 2; !taken.Add(name); copy++)
                name = $"{NameOf(column)}_{copy}";
            if (name != NameOf(column))
                warnings.Add($"Two columns are named '{NameOf(column)}', and the later is written as '{name}'.");
            if (column.Profile is { Type: SourceType.Timestamp, IsFine: true })
                warnings.Add($"Column '{name}' has times finer than a microsecond. Spark has none, so they were rounded down.");
            if (MarkerOf(column) is { } marker)
                metadata[ParquetFile.AliasKey + name] = name == marker ? column.Source.Name : marker;
            columns.Add((column, OutputColumn.For(name, column.Profile)));
        }

        string NameOf(SurveyedColumn column) => target.ByMarker && MarkerOf(column) is { } marker ? marker : column.Source.Name;

        // Columns are joined by detector, so a panel that moves a marker would put two markers in one column.
        warnings.AddRange(survey.Columns.Where(column => Markers(column).Count > 1).Select(column =>
            $"Detector '{column.Source.Name}' has the markers {string.Join(" and ", Markers(column))} in "
                + "different files, and they share one column."));
    }

    private List<string> Markers(SurveyedColumn column)
    {
        string? MarkerIn(int place, int file) => place < 0 ? null : survey.Files[file].Columns[place].Alias;
        return [.. column.Places.Select(MarkerIn).OfType<string>().Distinct()];
    }

    private string? MarkerOf(SurveyedColumn column) => Markers(column) is [var only] ? only : null;

    // A pipe can be read only once, so its blocks are kept for the second pass.
    private IEnumerable<Piece> PiecesOf(TableFile file)
    {
        if (file.Input.Length > 0)
            return file.Pieces(Survey.Readable(file), cancellation);
        if (piped.TryGetValue(file, out List<Piece>? kept))
            return kept;
        return piped[file] = [.. file.Pieces(Survey.Readable(file), cancellation).Select(piece =>
        {
            RowBlock block = piece.Read() with { Storage = null };
            return piece with { Read = () => block };
        })];
    }

    private async Task WriteAsync(Stream stream, int firstFile, int files)
    {
        OutputColumn[] all = [samples, .. columns.Select(column => column.Output)];
        var options = new ParquetOptions { UseBigDecimal = true };
        options.ColumnEncodingHints[samples.Field.Name] = EncodingHint.Dictionary;
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(
            new ParquetSchema([.. all.Select(column => column.Field)]), stream, options, cancellationToken: cancellation);
        writer.CustomMetadata = metadata;
        int gathered = 0;
        for (int file = firstFile; file < firstFile + files; file++)
        {
            foreach (Piece piece in PiecesOf(survey.Files[file]))
            {
                cancellation.ThrowIfCancellationRequested();
                gathered += Gather(piece, file);
                if (gathered >= Math.Min(MostRowsPerGroup, CellsPerGroup / all.Length))
                    await FlushAsync();
                progress?.Report((file + piece.ShareOfFile) / survey.Files.Count);
            }
        }

        await FlushAsync();

        async Task FlushAsync()
        {
            if (gathered == 0)
                return;
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach (OutputColumn column in all)
                await column.FlushAsync(group);
            (rows, gathered) = (rows + gathered, 0);
        }
    }

    private int Gather(Piece piece, int file)
    {
        using RowBlock block = piece.Read();
        samples.Repeat(keys[file], block.Count);
        OrderedWork.RunAll([.. columns.Select(column => (Action)(() =>
            column.Output.Add(column.Input.Places[file] is >= 0 and var place ? block.Column(place) : null, block.Count)))]);
        return block.Count;
    }
}
