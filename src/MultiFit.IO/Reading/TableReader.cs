using System.Text;
using MultiFit.Engine;
using MultiFit.InProcess;
using MultiFit.IO.Blocks;
using MultiFit.IO.Delimited;

namespace MultiFit.IO;

/// <summary>Reads the rows and columns of a request into memory, on all cores.</summary>
internal sealed class TableReader
{
    private readonly List<FilePlan> plans;
    private readonly CancellationToken cancellation;

    // If the files state their rows and all are kept, each piece is decoded straight into its place in these.
    private double[][]? wholeColumns;
    private int[]? wholeKeys;
    private long rows;

    private TableReader(List<FilePlan> plans, CancellationToken cancellation) => (this.plans, this.cancellation) = (plans, cancellation);

    private IReadOnlyList<Columns.ScannedColumn> Scanned => plans[0].Scanned;

    /// <summary>Reads a table.</summary>
    /// <param name="request">What to read.</param>
    /// <param name="onColumns">Called when every header has been checked and before any row is read. A text file's kinds are not yet known.</param>
    /// <param name="shareRead">Told the share of the bytes read so far.</param>
    /// <param name="cancellation">Stops the reading, also while it waits on a pipe.</param>
    public static LoadedTable Read(TableRequest request, Action<ScanColumns>? onColumns, IProgress<double>? shareRead, CancellationToken cancellation)
    {
        using var inputs = new OpenedInputs(request, cancellation);
        var reader = new TableReader(FilePlan.For(inputs, request), cancellation);
        onColumns?.Invoke(reader.Sides([.. reader.Scanned.Select(each => new ColumnInfo(each.Name, each.Categories is null ? each.Source.Kind : ColumnKind.Category))]));
        try
        {
            return reader.Load(request, inputs, shareRead);
        }
        catch (OutOfMemoryException error)
        {
            long stated = Math.Max(reader.rows, inputs.Files.Sum(file => file.Rows ?? 0));
            throw new InputException($"There is not enough memory to read {Source(reader.plans)}: {stated:N0} rows or more, at {8 * reader.Scanned.Count:N0} "
                + "bytes each. Read less with --where or fewer columns, or scan it on Spark.", error);
        }
    }

    private static string Source(List<FilePlan> plans) => Files.InputFiles.Few([.. plans.Select(plan => plan.File.Input.Path)]);

    private ScanColumns Sides(ColumnInfo[] columns) => new(columns[..plans[0].XCount], columns[plans[0].XCount..]);

    private LoadedTable Load(TableRequest request, OpenedInputs inputs, IProgress<double>? shareRead)
    {
        SampleBuilder? samples = request.IsCohort ? new(request, inputs.Files) : null;
        ColumnBuilder[] builders = [.. Scanned.Select(column => new ColumnBuilder(column))];
        if (plans.TrueForAll(plan => plan.File.Rows is not null && plan.Where is null))
        {
            int total = Checked(plans.Sum(plan => plan.File.Rows!.Value));
            wholeColumns = [.. Scanned.Select(_ => LargeArray.Uninitialized<double>(total))];
            wholeKeys = request.By is null ? null : LargeArray.Uninitialized<int>(total);
        }

        foreach (Done done in OrderedWork.Run(Jobs(), cancellation))
        {
            rows = Checked(rows + done.Segment.Count);
            for (int column = 0; column < builders.Length; column++)
                builders[column].Add(done.Segment.Values[column], done.Segment.Readings[column], done.Segment.Labels[column], plans[done.File].File.Input.Path);
            samples?.Add(done.Segment, done.File);
            shareRead?.Report(done.Share);
        }

        if (rows == 0 && !request.ByFile)
            throw new InputException(request.Where is null ? $"There are no rows in {Source(plans)}." : $"--where leaves no rows of {Source(plans)}.");
        var infos = new ColumnInfo[builders.Length];
        var values = new ReadOnlyMemory<double>[builders.Length];
        for (int column = 0; column < builders.Length; column++)
            (infos[column], values[column]) = builders[column].Finish(wholeColumns?[column], (int)rows, cancellation);
        SampleAssignment? assignment = samples?.Finish(wholeKeys, (int)rows);

        inputs.CollectWarnings(file => [.. plans[file].Scanned.Select(column => column.Index)]);
        if (inputs.Files.FirstOrDefault(file => file is DelimitedFile { GuessedCodePage: true }) is { } guessed && ShowsForeignText(infos, assignment, request))
            inputs.Warnings.Add($"{guessed.Input.Path} is not UTF-8, and was read as Windows-1252. If names look wrong, give its --encoding.");
        return new(Sides(infos), values, assignment, inputs.Warnings, [.. inputs.Files.Select(file => file.Input)]);
    }

    // Western text is mostly ASCII with an accent here and there, and other scripts misread as Windows-1252 give runs of accents.
    private static bool ShowsForeignText(ColumnInfo[] columns, SampleAssignment? samples, TableRequest request) => columns
        .SelectMany(column => column.Kind == ColumnKind.Category ? column.Labels!.Append(column.Name) : [column.Name])
        .Concat(request.By is null ? [] : samples!.Keys.OfType<string>())
        .Any(text => text.Zip(text.Skip(1)).Any(pair => !Ascii.IsValid(pair.First) && !Ascii.IsValid(pair.Second)));

    private int Checked(long count) => count <= Array.MaxLength
        ? (int)count
        : throw new InputException($"{Source(plans)}: {count:N0} rows or more, and one machine takes {Array.MaxLength:N0}. Read less with --where, or scan it on Spark.");

    private IEnumerable<Func<Done>> Jobs()
    {
        double bytes = Math.Max(1, plans.Sum(plan => plan.File.Input.Length)), bytesBefore = 0;
        int offset = 0;
        for (int index = 0; index < plans.Count; index++)
        {
            (int file, FilePlan plan) = (index, plans[index]);
            foreach (Piece piece in plan.File.Pieces(plan.Wanted, cancellation))
            {
                int start = offset;
                double share = (bytesBefore + (piece.ShareOfFile * plan.File.Input.Length)) / bytes;
                offset += wholeColumns is null ? 0 : piece.Rows;
                yield return () => new(new Segment(plan, piece, PlaceOf(start, piece.Rows)), file, share);
            }

            bytesBefore += plan.File.Input.Length;
        }
    }

    private (Memory<double>[], Memory<int>)? PlaceOf(int start, int count) => wholeColumns is null
        ? null
        : (Array.ConvertAll(wholeColumns, column => column.AsMemory(start, count)), wholeKeys?.AsMemory(start, count) ?? default);

    private sealed record Done(Segment Segment, int File, double Share);
}
