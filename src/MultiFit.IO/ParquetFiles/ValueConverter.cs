using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text.Unicode;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Values;
using PhysicalType = Parquet.Meta.Type;

namespace MultiFit.IO.ParquetFiles;

/// <summary>Turns a column's stored values into doubles, and its text into places in <paramref name="labels"/>.</summary>
internal sealed class ValueConverter(ParquetColumn column, LabelSet? labels)
{
    private const long JulianDayOfEpoch = 2_440_588;

    private readonly int scale = column.Scale;
    private readonly double powerOfTen = double.Parse($"1e{Math.Abs(column.Scale)}", System.Globalization.CultureInfo.InvariantCulture);
    private readonly bool unsigned = column.IsUnsigned;
    private readonly SourceType type = column.Source.Type;

    /// <summary>The values converted since this was last cleared that are too fine for their doubles, by place; null if none is.</summary>
    public ExactNumber[]? Exact { get; set; }

    /// <summary>Converts values of a fixed width that lie side by side.</summary>
    public void FromPlain(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        int width = column.Width;
        bytes = bytes[..checked(width * values.Length)];
        switch (column.Physical)
        {
            case PhysicalType.DOUBLE:
                bytes.CopyTo(MemoryMarshal.AsBytes(values));
                break;
            case PhysicalType.FLOAT:
                ReadOnlySpan<float> floats = MemoryMarshal.Cast<byte, float>(bytes);
                for (int i = 0; i < floats.Length; i++)
                    values[i] = floats[i];
                break;
            case PhysicalType.INT32:
                ReadOnlySpan<int> integers = MemoryMarshal.Cast<byte, int>(bytes);
                for (int i = 0; i < integers.Length; i++)
                    FromInteger(integers[i], values, i);
                break;
            case PhysicalType.INT64:
                ReadOnlySpan<long> longs = MemoryMarshal.Cast<byte, long>(bytes);
                for (int i = 0; i < longs.Length; i++)
                    FromInteger(longs[i], values, i);
                break;
            default:
                for (int i = 0; i < values.Length; i++)
                    FromBytes(bytes.Slice(i * width, width), values, i);
                break;
        }
    }

    public void FromInteger(long stored, Span<double> values, int index)
    {
        if (column.Physical == PhysicalType.INT32)
            stored = unsigned ? (uint)stored : (int)stored;
        if (type == SourceType.Date)
            values[index] = (double)stored * Moment.MicrosecondsPerDay;
        else if (scale == 0 && stored is > -ExactNumber.FirstUnsafeInteger and < ExactNumber.FirstUnsafeInteger
            && !(unsigned && stored < 0))
            values[index] = stored;
        else
            FromScaled(unsigned ? (ulong)stored : stored, values, index);
    }

    public void FromBytes(ReadOnlySpan<byte> bytes, Span<double> values, int index)
    {
        if (type == SourceType.Text)
        {
            values[index] = column.Physical == PhysicalType.BYTE_ARRAY
                ? CodeOf(bytes)
                : labels!.CodeOf(new Guid(bytes, bigEndian: true).ToString());
        }
        else if (type == SourceType.Float)
        {
            values[index] = (double)BinaryPrimitives.ReadHalfLittleEndian(bytes);
        }
        else if (type == SourceType.Timestamp)
        {
            long days = BinaryPrimitives.ReadInt32LittleEndian(bytes[8..]) - JulianDayOfEpoch;
            FromScaled(((Int128)days * Moment.MicrosecondsPerDay * 1000) + BinaryPrimitives.ReadInt64LittleEndian(bytes), values, index);
        }
        else
        {
            Int128 unscaled = bytes is [>= 0x80, ..] ? -1 : 0;
            foreach (byte next in bytes)
                unscaled = (unscaled << 8) | next;
            FromScaled(unscaled, values, index);
        }
    }

    private void FromScaled(Int128 stored, Span<double> values, int index)
    {
        // No other number of 15 digits or fewer shares such a one's double, and a quotient of exact operands is correctly rounded.
        const long ShortDecimal = 1_000_000_000_000_000;
        Int128 whole = scale switch
        {
            -3 => stored * 1000,
            0 => stored,
            3 when stored % 1000 == 0 => stored / 1000,
            _ => Int128.MaxValue,
        };
        if (whole > -ExactNumber.FirstUnsafeInteger && whole < ExactNumber.FirstUnsafeInteger)
        {
            values[index] = (long)whole;
        }
        else if (scale is > 0 and <= 22 && stored > -ShortDecimal && stored < ShortDecimal)
        {
            values[index] = (long)stored / powerOfTen;
        }
        else
        {
            ExactNumber exact = (Exact ??= new ExactNumber[values.Length])[index] = new(stored, scale);
            values[index] = scale == 0 && stored >= long.MinValue && stored <= long.MaxValue ? (long)stored : exact.ToDouble();
        }
    }

    // Bytes that are not UTF-8 would all become one replacement character, and merge.
    private int CodeOf(ReadOnlySpan<byte> bytes)
    {
        Span<char> text = bytes.Length <= 256 ? stackalloc char[256] : new char[bytes.Length];
        return Utf8.ToUtf16(bytes, text, out _, out int length, replaceInvalidSequences: false) == System.Buffers.OperationStatus.Done
            ? labels!.CodeOf(text[..length])
            : labels!.CodeOf("0x" + Convert.ToHexString(bytes));
    }
}
