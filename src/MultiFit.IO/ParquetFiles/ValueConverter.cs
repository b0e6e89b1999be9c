using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Unicode;
using MultiFit.Runtime;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Values;

namespace MultiFit.IO.ParquetFiles;

/// <summary>Turns a column's stored values into doubles, and its text into places in <paramref name="labels"/>.</summary>
internal sealed class ValueConverter(ParquetColumn column, LabelSet? labels)
{
    private const long JulianDayOfEpoch = 2_440_588;

    private readonly int scale = column.Scale;
    private readonly ScaledNumbers scaled = new(column.Scale);
    private readonly bool unsigned = column.Element.Annotation.IsUnsigned;
    private readonly SourceType type = column.Source.Type;

    // The top bits of a long that are no part of the value. Writers differ in how they fill them: 255 may be stored as −1.
    private readonly int spareBits = 64 - (column.Physical, column.Element.Annotation.Bits) switch
    {
        (PhysicalType.Int32, 8) => 8,
        (PhysicalType.Int32, 16) => 16,
        (PhysicalType.Int32, _) => 32,
        _ => 64,
    };

    /// <inheritdoc cref="ScaledNumbers.Exact"/>
    public ExactNumber[]? Exact { get => scaled.Exact; set => scaled.Exact = value; }

    /// <summary>Converts values of a fixed width that lie side by side.</summary>
    public void FromPlain(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        int width = column.Width;
        switch (column.Physical)
        {
            case PhysicalType.Double:
                bytes.CopyTo(MemoryMarshal.AsBytes(values));
                break;
            case PhysicalType.Float:
                ReadOnlySpan<float> floats = MemoryMarshal.Cast<byte, float>(bytes);
                for (int i = 0; i < floats.Length; i++)
                    values[i] = floats[i];
                break;
            case PhysicalType.Int32:
                FromIntegers(MemoryMarshal.Cast<byte, int>(bytes), values);
                break;
            case PhysicalType.Int64:
                FromIntegers(MemoryMarshal.Cast<byte, long>(bytes), values);
                break;
            default:
                for (int i = 0; i < values.Length; i++)
                    FromBytes(bytes.Slice(i * width, width), values, i);
                break;
        }
    }

    /// <summary>Converts stored integers, which may lie in the places of their doubles.</summary>
    [MethodImpl(Hot.Loop)]
    public void FromIntegers<T>(ReadOnlySpan<T> stored, Span<double> values)
        where T : IBinaryInteger<T>
    {
        // Most are their own value: neither scaled, nor negative or large enough for a sign or a double's limits to matter.
        bool plain = scale == 0 && type != SourceType.Date;
        ulong limit = plain ? Math.Min(1UL << (63 - spareBits), ExactNumber.FirstUnsafeInteger) : 0;
        for (int i = 0; i < stored.Length; i++)
        {
            long integer = long.CreateTruncating(stored[i]);
            if ((ulong)integer < limit)
                values[i] = integer;
            else
                FromInteger(integer, values, i);
        }
    }

    public void FromBytes(ReadOnlySpan<byte> bytes, Span<double> values, int index)
    {
        if (type == SourceType.Text)
        {
            values[index] = column.Physical == PhysicalType.ByteArray
                ? CodeOf(bytes)
                : labels!.CodeOf(new Guid(bytes, bigEndian: true).ToString());
        }
        else if (type == SourceType.Float)
        {
            values[index] = (double)BinaryPrimitives.ReadHalfLittleEndian(bytes);
        }
        else if (type == SourceType.Timestamp)
        {
            // An INT96 is eight bytes of nanoseconds since midnight, and four of a Julian day.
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

    private void FromInteger(long stored, Span<double> values, int index)
    {
        stored = unsigned ? stored << spareBits >>> spareBits : stored << spareBits >> spareBits;
        long least = unsigned ? 0 : 1 - ExactNumber.FirstUnsafeInteger;

        // DuckDB and PostgreSQL store an infinite time as the greatest integer, or its negative.
        if (type == SourceType.Date)
            values[index] = Math.Abs(stored) >= int.MaxValue ? Infinity(stored) : (double)stored * Moment.MicrosecondsPerDay;
        else if (scale == 0 && stored >= least && stored < ExactNumber.FirstUnsafeInteger)
            values[index] = stored;
        else if (type == SourceType.Timestamp && stored is long.MaxValue or <= -long.MaxValue)
            values[index] = Infinity(stored);
        else
            scaled.Convert(unsigned ? (ulong)stored : stored, values, index);
    }

    private static double Infinity(long stored) => stored > 0 ? double.PositiveInfinity : double.NegativeInfinity;

    // Bytes that are not UTF-8 would all become one replacement character, and merge.
    private int CodeOf(ReadOnlySpan<byte> bytes)
    {
        Span<char> text = bytes.Length <= 256 ? stackalloc char[256] : new char[bytes.Length];
        OperationStatus status = Utf8.ToUtf16(bytes, text, out _, out int length, replaceInvalidSequences: false);
        return labels!.CodeOf(status == OperationStatus.Done ? text[..length] : "0x" + Convert.ToHexString(bytes));
    }
}
