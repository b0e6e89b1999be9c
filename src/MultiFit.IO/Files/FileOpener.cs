using MultiFit.IO.Blocks;
using MultiFit.IO.Cytometry;
using MultiFit.IO.Delimited;
using MultiFit.IO.ParquetFiles;

namespace MultiFit.IO.Files;

/// <summary>Opens a file as the format that its first bytes show, unless the request names one.</summary>
internal static class FileOpener
{
    public static TableFile Open(InputFile input, TableRequest request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        ContentStream stream = ContentStream.Open(input, cancellation);
        bool handedOver = false;
        try
        {
            TableFormat format = request.Format ?? FormatOf(stream.Head, input.Path);
            if (format != TableFormat.Fcs && (request.Compensate || request.SpilloverFile is not null || request.DataSet is not null))
            {
                throw new InputException(
                    $"{(request.DataSet is null ? "--compensate" : "--data-set")} is for FCS files, and {input.Path} is not one.");
            }

            TableFile file = format switch
            {
                TableFormat.Parquet => OpenParquet(input, new ByteSource(input, stream, cancellation)),
                TableFormat.Fcs => new FcsFile(input, new ByteSource(input, stream, cancellation), request, cancellation),
                TableFormat.Csv => new DelimitedFile(input, stream, request),
                _ => throw new InputException($"{input.Path}: only Spark reads {NameOf(format)}. {InputFiles.SparkAdvice}"),
            };
            handedOver = format == TableFormat.Csv;
            return file;
        }
        finally
        {
            if (!handedOver)
                stream.Dispose();
        }
    }

    /// <summary>The format that a file's name suggests, with or without .gz.</summary>
    public static TableFormat? FormatByName(string path) => ExtensionOf(path) switch
    {
        ".PARQUET" or ".PARQ" or ".PQ" or ".PQT" => TableFormat.Parquet,
        ".FCS" or ".LMD" => TableFormat.Fcs,
        ".CSV" or ".TSV" or ".TAB" or ".PSV" => TableFormat.Csv,
        ".ORC" => TableFormat.Orc,
        _ => null,
    };

    public static string NameOf(TableFormat format) =>
        format is TableFormat.Parquet or TableFormat.Delta ? format.ToString() : format.ToString().ToUpperInvariant();

    public static string ExtensionOf(string path) =>
        Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path).ToUpperInvariant();

    // A method of its own, so that Parquet.Net is loaded only for a Parquet file.
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static ParquetFile OpenParquet(InputFile input, ByteSource bytes) => new(input, bytes);

    /// <summary>The format that a file's first bytes show. Those of other programs are refused by name.</summary>
    public static TableFormat FormatOf(ReadOnlySpan<byte> head, string path)
    {
        // A header may begin with a column named PAR1 or ORC1, but holds no control characters.
        bool binary = false;
        foreach (byte next in head)
            binary |= next < '\t';
        if (binary && (head.StartsWith("PAR1"u8) || head.StartsWith("PARE"u8)))
            return TableFormat.Parquet;
        if (head is [(byte)'F', (byte)'C', (byte)'S', >= (byte)'1' and <= (byte)'9', (byte)'.', _, (byte)' ', (byte)' ', ..])
            return TableFormat.Fcs;
        if (binary && head.StartsWith("ORC"u8))
            return TableFormat.Orc;
        if (ForeignFormat(head, binary) is { } foreign)
            throw new InputException($"{path} is {foreign} The formats read are delimited text, Parquet and FCS, plain or in gzip.");
        return FormatByName(path) is { } named && (binary || head.Length < 16 || head.StartsWith("PAR1"u8)) ? named : TableFormat.Csv;
    }

    private static string? ForeignFormat(ReadOnlySpan<byte> head, bool binary) => head switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] => "an Excel workbook or another zip archive. Save the sheet as CSV, or unpack the archive.",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Excel workbook. Save the sheet as CSV.",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "packed with zstd. Unpack it, or pipe it in through zstdcat.",
        [0xFD, (byte)'7', (byte)'z', ..] => "packed with xz. Unpack it, or pipe it in through xzcat.",
        [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => "packed with bzip2. Unpack it, or pipe it in through bzcat.",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "HDF5.",
        [(byte)'O', (byte)'b', (byte)'j', 1, ..] => "Avro.",
        [(byte)'{', (byte)'"', ..] or [(byte)'[', (byte)'{', ..] => "JSON.",
        _ when binary && head.StartsWith("ARROW1"u8) => "an Arrow or Feather file.",
        _ when head.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer, not the data. Run `git lfs pull`.",
        _ when head.StartsWith("<!DOCTYPE"u8) || head.StartsWith("<!doctype"u8) || head.StartsWith("<html"u8) =>
            "a web page, as a failed download leaves.",
        _ => null,
    };
}
