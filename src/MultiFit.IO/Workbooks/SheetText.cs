using System.Globalization;
using System.Text;
using ExcelDataReader;
using MultiFit.Tables.Dialects;
using MultiFit.Text;

namespace MultiFit.IO.Workbooks;

/// <summary>
/// A sheet as tab-separated UTF-8, with a line for each of its rows and a field for each column that holds anything.
/// </summary>
internal sealed class SheetText
{
    public const char Delimiter = '\t';

    private readonly TextOptions options;

    /// <summary>Reads the reader's current sheet.</summary>
    public SheetText(
        string path, IExcelDataReader reader, UnreadCells unread, TextOptions options, CancellationToken cancellation)
    {
        (this.options, Name) = (options, reader.Name);
        List<string?[]> rows = RowsOf(reader, unread, cancellation);
        foreach (CellRange merged in reader.MergeCells ?? [])
            FillDown(rows, merged);
        bool IsUsed(int column) => rows.Exists(row => CellOf(row, column) is not null);
        int[] used = [.. Enumerable.Range(0, reader.FieldCount).Where(IsUsed)];
        Origin = new($"{path}, sheet '{Name}'", Array.ConvertAll(used, LettersOf));

        var bytes = new MemoryStream();
        using var writer = new StreamWriter(bytes, new UTF8Encoding(false)) { NewLine = "\n" };
        foreach (string?[] row in rows)
            writer.WriteLine(row.Length == 0 ? "" : string.Join(Delimiter, used.Select(column => CellOf(row, column))));
        writer.Flush();
        Bytes = new(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    public string Name { get; }

    public TextOrigin Origin { get; }

    public ArraySegment<byte> Bytes { get; }

    public bool HasFractions { get; private set; }

    public bool HasHiddenRows { get; private set; }

    /// <summary>The last row that took a value from a cell above it, counted from 1; 0 if none did.</summary>
    public int LastMergedRow { get; private set; }

    /// <summary>The other sheets that hold something, if the user did not choose.</summary>
    public IReadOnlyList<string> PassedOver { get; init; } = [];

    /// <summary>A, B, … Z, AA for the columns from 0.</summary>
    public static string LettersOf(int column) => (column < 26 ? "" : LettersOf((column / 26) - 1)) + (char)('A' + (column % 26));

    private static string? CellOf(string?[] row, int column) => column < row.Length ? row[column] : null;

    // A time of day is stored as a time on day 0, which is before 1900, or 1 January 1904 in old Macintosh workbooks.
    private static string TextOf(DateTime time, string? format)
    {
        bool showsYear = format?.Contains('y', StringComparison.OrdinalIgnoreCase) == true;
        if (time.Year < 1900 || (time.Date == new DateTime(1904, 1, 1) && !showsYear))
            return ClockText.Of(time.TimeOfDay.TotalMicroseconds);
        return time.ToString(time == time.Date ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture);
    }

    private List<string?[]> RowsOf(IExcelDataReader reader, UnreadCells unread, CancellationToken cancellation)
    {
        var rows = new List<string?[]>();
        string?[] cells = new string?[reader.FieldCount];
        while (reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < cells.Length; column++)
                cells[column] = unread.At(rows.Count, column) is { } problem ? Field(problem) : TextOf(reader, column);

            // Formatting alone can make a sheet thousands of columns wide.
            rows.Add(cells[..(Array.FindLastIndex(cells, cell => cell is not null) + 1)]);
            HasHiddenRows |= reader.RowHeight == 0 && rows[^1].Length > 0;
        }

        return rows;
    }

    private string? TextOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        double number => TextOf(number),
        bool truth => truth ? "true" : "false",
        DateTime time => TextOf(time, reader.GetNumberFormatString(column)),
        TimeSpan elapsed => TextOf(elapsed.TotalDays),
        string text when !string.IsNullOrWhiteSpace(text) => Field(text),
        _ => null,
    };

    private string TextOf(double number)
    {
        string text = number.ToString(CultureInfo.InvariantCulture);
        HasFractions |= text.Contains('.');
        return text.Replace('.', options.DecimalMark!.Value);
    }

    // Line breaks become spaces, so that a line stays a row. Quotes keep # and " from meaning anything.
    private string Field(string text)
    {
        if (text.AsSpan().ContainsAnyInRange('\0', '\u001F'))
            text = string.Concat(text.ReplaceLineEndings(" ").Select(letter => letter < ' ' ? ' ' : letter));
        bool needsQuotes = text.Contains('"') || (text[0] == '#' && options.Comment != '#');
        return needsQuotes ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    // A cell merged down stands for each of its rows. One merged across is mostly a title, and stays in its first column.
    private void FillDown(List<string?[]> rows, CellRange merged)
    {
        (int top, int column) = (merged.FromRow, merged.FromColumn);
        if (top < 0 || top >= rows.Count || column < 0 || CellOf(rows[top], column) is not { } value)
            return;
        for (int row = top + 1; row <= merged.ToRow && row < rows.Count; row++)
        {
            string?[] cells = rows[row];
            if (cells.Length == 0)
                continue;
            Array.Resize(ref cells, Math.Max(cells.Length, column + 1));
            cells[column] = value;
            (rows[row], LastMergedRow) = (cells, Math.Max(LastMergedRow, row + 1));
        }
    }
}
