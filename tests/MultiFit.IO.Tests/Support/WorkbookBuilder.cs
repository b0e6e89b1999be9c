using System.IO.Compression;
using System.Security;

namespace MultiFit.IO.Tests;

/// <summary>Makes .xlsx files from rows of cells: text, numbers, booleans, null, or the XML within a cell's tag.</summary>
internal sealed class WorkbookBuilder
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly List<(string Attributes, string Xml)> sheets = [];

    public string Settings { get; init; } = "";

    /// <summary>A number of days, shown as a date and time.</summary>
    public static Raw Days(double days) => new($" s='1'><v>{days}</v>");

    public WorkbookBuilder Sheet(string name, object?[][] rows, string merged = "", bool hidden = false)
    {
        var lines = rows.Select((row, at) =>
            $"<row r='{at + 1}'>{string.Concat(row.Select((cell, i) => Cell(cell, i, at + 1)))}</row>");
        string merges = merged.Length == 0 ? "" : $"<mergeCells><mergeCell ref='{merged}'/></mergeCells>";
        string xml = $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(lines)}</sheetData>{merges}</worksheet>";
        sheets.Add(($"name='{name}'{(hidden ? " state='hidden'" : "")}", xml));
        return this;
    }

    public string Save(string path)
    {
        File.Delete(path);
        using ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create);
        string listed = string.Concat(sheets.Select((sheet, i) => $"<sheet {sheet.Attributes} sheetId='{i + 1}' r:id='s{i}'/>"));
        string links = string.Concat(sheets.Select((_, i) => $"<Relationship Id='s{i}' Target='worksheets/sheet{i}.xml'/>"));
        Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Links}'>{Settings}<sheets>{listed}</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels",
            $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>");
        Add("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/>"
            + "<xf numFmtId='20' applyNumberFormat='1'/></cellXfs></styleSheet>");
        for (int i = 0; i < sheets.Count; i++)
            Add($"xl/worksheets/sheet{i}.xml", sheets[i].Xml);
        return path;

        void Add(string part, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(part).Open());
            writer.Write(xml);
        }
    }

    private static string Cell(object? value, int column, int row) =>
        value is null ? "" : $"<c r='{(char)('A' + column)}{row}'{Content(value)}</c>";

    private static string Content(object value) => value switch
    {
        Raw raw => raw.Xml,
        string text => $" t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is>",
        bool truth => $" t='b'><v>{(truth ? 1 : 0)}</v>",
        _ => $"><v>{value}</v>",
    };

    internal sealed record Raw(string Xml);
}
