using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace MultiFit.IO.Workbooks;

/// <summary>
/// The cells that ExcelDataReader gives as empty although they are not: errors such as #DIV/0!, and formulas that were saved
/// without a result. Taken as missing values they would drop rows unseen, so the sheet's XML is searched for them.
/// </summary>
internal sealed class UnreadCells
{
    private const string WorkbookPart = "xl/workbook.xml";
    private const string NoResult = "formula with no result: open the workbook and save it";

    private readonly Dictionary<(int Row, int Column), string> texts = [];

    // XlsxWriter saves 0 as the result of every formula, and asks Excel to calculate them on opening.
    private List<(int Row, int Column)>? zeroFormulas;

    public static bool IsWorkbook(ZipArchive archive) => EntryOf(archive, WorkbookPart) is not null;

    public static UnreadCells Find(ZipArchive archive, string sheet, CancellationToken cancellation)
    {
        XElement[] workbook = ElementsOf(archive, WorkbookPart);
        string id = workbook.First(element => element.Name.LocalName == "sheet" && ValueOf(element, "name") == sheet)
            .Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
        XElement link = ElementsOf(archive, "xl/_rels/workbook.xml.rels").First(element => ValueOf(element, "Id") == id);
        string target = ValueOf(link, "Target") ?? "";
        bool awaitsCalculation = workbook.Any(element => ValueOf(element, "fullCalcOnLoad") is "1" or "true");

        var cells = new UnreadCells { zeroFormulas = awaitsCalculation ? [] : null };
        using var reader = XmlReader.Create(Open(archive, target.StartsWith('/') ? target[1..] : "xl/" + target));
        cells.Search(reader, cancellation);
        cells.zeroFormulas?.ForEach(cell => cells.texts[cell] = NoResult);
        return cells;
    }

    /// <summary>What a cell shows, counted from 0, if it is one of these.</summary>
    public string? At(int row, int column) => texts.Count == 0 ? null : texts.GetValueOrDefault((row, column));

    private static string? ValueOf(XElement element, string attribute) => element.Attribute(attribute)?.Value;

    private static Stream Open(ZipArchive archive, string part) =>
        EntryOf(archive, part)?.Open() ?? throw new InvalidDataException($"it lacks its part {part}.");

    private static ZipArchiveEntry? EntryOf(ZipArchive archive, string part) =>
        archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase));

    private static XElement[] ElementsOf(ZipArchive archive, string part)
    {
        using var reader = XmlReader.Create(Open(archive, part));
        return [.. XDocument.Load(reader).Descendants()];
    }

    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetter).Aggregate(0, (number, letter) => (26 * number) + (letter & 0x1F)) - 1;

    // A row is <row r="7">, and a cell in it <c r="B7" t="e"><f>1/0</f><v>#DIV/0!</v></c>. Without r, each follows the last.
    private void Search(XmlReader reader, CancellationToken cancellation)
    {
        int row = -1, column = -1;
        while (reader.Read())
        {
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                cancellation.ThrowIfCancellationRequested();
                row = reader.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) - 1 : row + 1;
                column = -1;
            }
            else if (reader is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = reader.GetAttribute("r") is { } reference ? ColumnOf(reference) : column + 1;
                if (!reader.IsEmptyElement)
                    ReadCell(reader, (row, column));
            }
        }
    }

    private void ReadCell(XmlReader reader, (int Row, int Column) cell)
    {
        string? type = reader.GetAttribute("t"), result = null;
        string inside = "";
        bool isFormula = false;
        for (int depth = reader.Depth; reader.Read() && reader.Depth > depth;)
        {
            inside = reader.NodeType == XmlNodeType.Element ? reader.LocalName : inside;
            isFormula |= inside == "f";
            if (reader.NodeType == XmlNodeType.Text && inside is "v" or "t" && (isFormula || type == "e"))
                result = reader.Value;
        }

        if (type == "e")
            texts[cell] = result ?? "#VALUE!";
        else if (isFormula && result is null && type != "str")
            texts[cell] = NoResult;
        else if (isFormula && result == "0")
            zeroFormulas?.Add(cell);
        else if (isFormula)
            zeroFormulas = null;
    }
}
