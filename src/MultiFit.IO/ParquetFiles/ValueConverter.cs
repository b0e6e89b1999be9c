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
    private readonly ScaledNumbers scaled = new(column.Scale);
    private readonly bool unsigned = column.IsUnsigned;
    private readonly SourceType type = column.Source.Type;

    /// <inheritdoc cref="ScaledNumbers.Exact"/>
    public ExactNumber[]? Exact { get => scaled.Exact; set => scaled.Exact = value; }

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
            scaled.Convert(unsigned ? (ulong)stored : stored, values, index);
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
            Int128 nanosecondsAtMidnight = (Int128)days * Moment.MicrosecondsPerDay * 1000;
            scaled.Convert(nanosecondsAtMidnight + BinaryPrimitives.ReadInt64LittleEndian(bytes), values, index);
        }
        else
        {
            Int128 unscaled = bytes is [>= 0x80, ..] ? -1 : 0;
            foreach (byte next in bytes)
                unscaled = (unscaled << 8) | next;
            scaled.Convert(unscaled, values, index);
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
