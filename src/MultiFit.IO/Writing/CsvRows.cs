using System.Globalization;
using System.Text;
using nietras.SeparatedValues;

namespace MultiFit.IO.Writing;

/// <summary>Writes a table as UTF-8 CSV, a row at a time.</summary>
internal static class CsvRows
{
    public static void Write(RowSet table, Stream stream, CancellationToken cancellation)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        using SepWriter writer = Sep.New(',')
            .Writer(options => options with { Escape = true, CultureInfo = CultureInfo.InvariantCulture })
            .To(text, leaveOpen: true);
        writer.Header.Add([.. table.Fields.Select(field => AsText(field.Name))]);
        writer.Header.Write();
        foreach (object?[] cells in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();

            // Sep takes a live token only for a row that is written asynchronously.
            using SepWriter.Row row = writer.NewRow(CancellationToken.None);
            for (int i = 0; i < cells.Length; i++)
            {
                if (cells[i] is long whole)
                    row[i].Format(whole);
                else if (cells[i] is double real)
                    row[i].Format(real);
                else
                    row[i].Set(cells[i] is bool flag ? (flag ? "true" : "false") : AsText((string?)cells[i] ?? ""));
            }
        }
    }

    /// <summary>
    /// A spreadsheet runs a cell that starts like a formula, unless an apostrophe leads. A plain number is harmless as it is.
    /// </summary>
    public static string AsText(string cell)
    {
        bool startsLikeFormula = cell.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..];
        return startsLikeFormula && !IsPlainNumber(cell) ? "'" + cell : cell;
    }

    private static bool IsPlainNumber(string cell) =>
        char.IsAsciiDigit(cell[^1]) && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
