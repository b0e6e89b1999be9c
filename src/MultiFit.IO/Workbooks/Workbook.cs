using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using MultiFit.IO.Files;
using MultiFit.Tables.Paths;
using MultiFit.Text;

namespace MultiFit.IO.Workbooks;

/// <summary>Opens an .xlsx file, and chooses its sheet.</summary>
internal static class Workbook
{
    private const int MostListed = 12;

    /// <summary>Reads the sheet of this name or number, or else the only one that can hold a table.</summary>
    public static SheetText Read(
        string path, ByteSource bytes, string? wanted, TextOptions options, CancellationToken cancellation)
    {
        if (HivePath.IsLockOfWorkbook(Path.GetFileName(path)))
            throw new InputException($"{path} only marks a workbook as open in Excel. Close that, or name the folder instead.");

        if (bytes.Length == 0)
            throw new InputException($"{path} is empty.");

        // ExcelDataReader asks for Windows-1252 whatever the format.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var archive = new ZipArchive(bytes.Open());
            if (!UnreadCells.IsWorkbook(archive))
            {
                throw new InputException(
                    $"{path} is a zip archive but not an .xlsx workbook. Unpack it, or save its table as .xlsx or CSV.");
            }

            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(bytes.Open());
            List<Sheet> sheets = SheetsOf(reader, cancellation);
            if (sheets.Count == 0)
                throw new InputException($"{path} shows no sheet. If it is Strict Open XML, save it as an ordinary workbook.");
            Sheet chosen = wanted is null ? OnlyTable(sheets, path) : Named(sheets, wanted, path);
            reader.Reset();
            while (reader.Name != chosen.Name && reader.NextResult())
                cancellation.ThrowIfCancellationRequested();
            var unread = UnreadCells.Find(archive, chosen.Name, cancellation);
            var text = new SheetText(path, reader, unread, options, cancellation)
            {
                PassedOver = wanted is null ? Names(sheets.FindAll(sheet => sheet != chosen && sheet.Cells > 0)) : [],
            };
            bytes.CheckUnchanged();
            return text;
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException or OutOfMemoryException))
        {
            // The library checks little, so damage shows as an exception of any kind.
            bytes.CheckUnchanged();
            throw new InputException($"{path} is a workbook that is damaged or cut short ({error.Message.TrimEnd('.')}). "
                + "If a spreadsheet program opens it, save it again from there.", error);
        }
    }

    private static List<Sheet> SheetsOf(IExcelDataReader reader, CancellationToken cancellation)
    {
        var sheets = new List<Sheet>();
        for (bool more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            cancellation.ThrowIfCancellationRequested();
            sheets.Add(new(reader.Name, reader.VisibleState == "visible", reader.RowCount, reader.FieldCount));
        }

        return sheets;
    }

    private static Sheet OnlyTable(List<Sheet> sheets, string path)
    {
        List<Sheet> filled = sheets.FindAll(sheet => sheet.Cells > 0);
        List<Sheet> tables = filled.FindAll(sheet => sheet is { IsVisible: true, Rows: > 1, Columns: > 1 });
        return (tables.Count > 0 ? tables : filled) switch
        {
            [var only] => only,
            [] => throw new InputException($"{path} is empty."),
            _ => throw new InputException($"{path} has several sheets: {Listing(filled)}. Choose one with --sheet NAME."),
        };
    }

    private static Sheet Named(List<Sheet> sheets, string wanted, string path)
    {
        Sheet? named = sheets.Find(sheet => sheet.Name == wanted)
            ?? sheets.Find(sheet => sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        if (named is null && int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
            named = sheets.ElementAtOrDefault(number - 1);
        if (named is not null)
            return named;
        string suggestion = Spelling.Suggest(wanted, sheets.Select(sheet => sheet.Name));
        throw new InputException($"--sheet: {path} has no sheet '{wanted}'.{suggestion} It has {Listing(sheets)}.");
    }

    private static List<string> Names(List<Sheet> sheets) => sheets.ConvertAll(sheet => $"'{sheet.Name}'");

    private static string Listing(List<Sheet> sheets) => ValueText.FirstFew(Names(sheets), MostListed);

    private sealed record Sheet(string Name, bool IsVisible, int Rows, int Columns)
    {
        public long Cells => (long)Rows * Columns;
    }
}
