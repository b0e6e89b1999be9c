using MultiFit.IO.Delimited;
using MultiFit.IO.Files;
using MultiFit.Tables.Paths;

namespace MultiFit.IO.Workbooks;

/// <summary>
/// One sheet of an Excel workbook. It is read as the text that it would be saved as, with a line for each row, so that titles,
/// headers, missing marks and totals follow the rules of text files.
/// </summary>
internal sealed class SheetFile : DelimitedFile
{
    private readonly SheetText sheet;

    private SheetFile(InputFile input, SheetText sheet, TableRequest request)
        : base(input, sheet.Origin, _ => ContentStream.Of(sheet.Bytes, input), request) => this.sheet = sheet;

    protected override IEnumerable<string?> FormatWords => ["Excel workbook", $"sheet '{sheet.Name}'"];

    public static SheetFile Open(InputFile input, ByteSource bytes, TableRequest request, CancellationToken cancellation)
    {
        TextOptions given = request.Text;
        char mark = given.DecimalMark ?? (given.ThousandsMark == '.' ? ',' : '.');
        SheetText sheet = Workbook.Read(input.Path, bytes, request.Sheet, given with { DecimalMark = mark }, cancellation);

        // Cells that hold fractions were written with that mark, so it must not be guessed from cells that hold text.
        TextOptions options = given with
        {
            Delimiter = SheetText.Delimiter,
            Encoding = "utf-8",
            Quoted = true,
            DecimalMark = sheet.HasFractions ? mark : given.DecimalMark,
        };
        return new(input, sheet, request with { Text = options });
    }

    public override IEnumerable<string> Warnings(int[] scanned)
    {
        string name = sheet.Origin.Name;
        if (sheet.PassedOver.Count > 0)
            yield return $"{name} was read, and not {InputFile.Few(sheet.PassedOver)}. Choose with --sheet.";
        if (sheet.HasHiddenRows)
            yield return $"{name} has hidden or filtered rows, and they were read too. To leave rows out, use --where.";
        if (sheet.LastMergedRow > Dialect.SkippedLines + 1 + Dialect.UnitsRows)
            yield return $"{name} has cells merged across rows, and each of those rows was given the cell's value.";
        foreach (string warning in base.Warnings(scanned))
            yield return warning;
    }
}
