using System.Buffers;
using System.Text;
using MultiFit.Commands.Simulation.Scenarios;

namespace MultiFit.Commands.Simulation.Writing;

/// <summary>Streams a simulated table as CSV: blocks of rows are made and formatted on all cores, and written in order.</summary>
internal static class SimulatedCsv
{
    private const int BlockRows = 16_384;

    // A sign, the 19 digits of a long, a point and a comma.
    private const int LongestField = 22;

    public static void Write(SimulatedTable table, Stream stream, Action<long> rowsWritten, CancellationToken cancellation) =>
        Write(table, text => stream.Write(text), rowsWritten, cancellation);

    public static void Write(SimulatedTable table, TextWriter writer, Action<long> rowsWritten, CancellationToken cancellation) =>
        Write(table, text => writer.Write(Encoding.UTF8.GetString(text)), rowsWritten, cancellation);

    private static void Write(
        SimulatedTable table, Action<ArraySegment<byte>> write, Action<long> rowsWritten, CancellationToken cancellation)
    {
        string keyHeader = table.Scenario.SampleKey is null ? "" : SimulatedTable.SampleColumn + ",";
        write(Encoding.UTF8.GetBytes($"{keyHeader}{string.Join(',', table.Scenario.Columns)}\n"));

        var blocks = table.SampleBlocks.SelectMany(sample => sample.Split(BlockRows));
        foreach (var (block, text) in WorkAhead.InOrder(blocks, block => Format(table, block), cancellation))
        {
            write(text);
            ArrayPool<byte>.Shared.Return(text.Array!);
            rowsWritten(block.Count);
        }
    }

    private static ArraySegment<byte> Format(SimulatedTable table, RowRange block)
    {
        using var rows = new PooledRows(table, block);
        byte[] key = table.KeyOf(block) is { } name ? Encoding.UTF8.GetBytes(name + ",") : [];
        byte[] text = ArrayPool<byte>.Shared.Rent(rows.Count * (key.Length + (LongestField * rows.Columns.Length)));
        double units = table.UnitsPerOne;
        int length = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            key.CopyTo(text, length);
            length += key.Length;
            foreach (double[] column in rows.Columns)
            {
                if (!double.IsNaN(column[row]))
                    length += WriteFixedPoint((long)Math.Round(column[row] * units), (long)units, text.AsSpan(length));
                text[length++] = (byte)',';
            }

            text[length - 1] = (byte)'\n';
        }

        return new ArraySegment<byte>(text, 0, length);
    }

    // The values have few decimals, so integer formatting gives their exact text with no search for the shortest digits.
    private static int WriteFixedPoint(long units, long unitsPerOne, Span<byte> text)
    {
        int length = 0;
        if (units < 0)
            text[length++] = (byte)'-';
        var (whole, fraction) = Math.DivRem((ulong)Math.Abs(units), (ulong)unitsPerOne);
        whole.TryFormat(text[length..], out int digits);
        length += digits;
        if (fraction == 0)
            return length;

        // Adding one keeps the fraction's leading zeros, and that digit's place becomes the point.
        (fraction + (ulong)unitsPerOne).TryFormat(text[length..], out digits);
        text[length] = (byte)'.';
        return text[..(length + digits)].TrimEnd((byte)'0').Length;
    }
}
