using MultiFit.IO.Cytometry;
using MultiFit.IO.Delimited;
using MultiFit.IO.Files;
using MultiFit.IO.Listing;
using MultiFit.IO.ParquetFiles;
using MultiFit.IO.Workbooks;
using MultiFit.Tables.Paths;

namespace MultiFit.IO.Opening;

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
            TableFormat format = request.Format ?? FileFormats.ByContent(stream.Head, input.Path);
            CheckFlagsFit(request, format, input.Path);
            TableFile file = format switch
            {
                TableFormat.Parquet => new ParquetFile(input, new ByteSource(input, stream, cancellation)),
                TableFormat.Fcs => new FcsFile(input, new ByteSource(input, stream, cancellation), request, cancellation),
                TableFormat.Xlsx => SheetFile.Open(input, new ByteSource(input, stream, cancellation), request, cancellation),
                TableFormat.Csv => new DelimitedFile(input, stream, request),
                _ => throw new InputException(
                    $"{input.Path}: only Spark reads {FileFormats.NameOf(format)}. {InputFiles.SparkAdvice}"),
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

    private static void CheckFlagsFit(TableRequest request, TableFormat format, string path)
    {
        bool compensates = request.Compensate || request.SpilloverFile is not null;
        string? fcsFlag = request.DataSet is not null ? "--data-set" : compensates ? "--compensate" : null;
        if (fcsFlag is not null && format != TableFormat.Fcs)
            throw new InputException($"{fcsFlag} is for FCS files, and {path} is not one.");
        if (request.Sheet is not null && format != TableFormat.Xlsx)
            throw new InputException($"--sheet is for Excel workbooks, and {path} is not one.");
    }
}
