using System.Buffers.Binary;

namespace MultiFit.IO.ParquetFiles;

/// <summary>Parquet's two encodings of integers: runs mixed with packed bits, and packed differences.</summary>
internal static class BitPacking
{
    public static ulong LittleEndian(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length >= 8)
            return BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        ulong value = 0;
        for (int i = 0; i < bytes.Length; i++)
            value |= (ulong)bytes[i] << (8 * i);
        return value;
    }

    /// <summary>Whether the bytes begin with one run of at least <paramref name="count"/> of this small value.</summary>
    public static bool IsOneRun(ReadOnlySpan<byte> bytes, int value, int count)
    {
        var cursor = new ThriftCursor(bytes);
        ulong header = cursor.Unsigned();
        return (header & 1) == 0 && header >> 1 >= (ulong)count && cursor.Take(1)[0] == value;
    }

    /// <summary>
    /// Reads runs mixed with packed bits. Each stretch begins with a number whose lowest bit tells which it is, and whose other
    /// bits count repeats of one value, or groups of eight packed values. At a width of 1, 0A 01 is five ones, and 03 05 is one
    /// group, read from the lowest bit: 1 0 1 0 0 0 0 0.
    /// </summary>
    public static void ReadHybrid(ReadOnlySpan<byte> bytes, int width, Span<int> values)
    {
        if (width > 32)
            throw new InvalidDataException("a bit width is over 32");
        var cursor = new ThriftCursor(bytes);
        while (!values.IsEmpty)
        {
            ulong header = cursor.Unsigned(), length = Math.Min(header >> 1, int.MaxValue);
            int count = (int)Math.Min((header & 1) == 0 ? length : 8 * length, (ulong)values.Length);
            if ((header & 1) == 0)
            {
                values[..count].Fill((int)LittleEndian(cursor.Take((width + 7) / 8)));
            }
            else
            {
                ReadOnlySpan<byte> packed = cursor.Rest;
                cursor.Take((((long)count * width) + 7) / 8);
                Unpack(packed, width, values[..count]);
            }

            values = values[count..];
        }
    }

    public static void Unpack(ReadOnlySpan<byte> packed, int width, Span<int> values)
    {
        ulong mask = (1UL << width) - 1;
        long bit = 0;
        for (int i = 0; i < values.Length; i++, bit += width)
            values[i] = (int)((LittleEndian(packed[(int)(bit >> 3)..]) >> (int)(bit & 7)) & mask);
    }

    /// <summary>
    /// Reads packed differences, and leaves the cursor after them. The first value is followed by blocks, each of them
    /// <code>| its least difference | a bit width for each part | the parts: each difference less the least |</code>
    /// so 7, 9, 12 is the first value 7, the least difference 2, and the bits 0 1. Sums wrap, as the writer's differences did.
    /// </summary>
    public static void ReadDeltas(ref ThriftCursor cursor, scoped Span<long> values)
    {
        ulong blockLength = cursor.Unsigned(), parts = cursor.Unsigned(), total = cursor.Unsigned();
        if (total != (ulong)values.Length || parts == 0 || blockLength is 0 or > int.MaxValue
            || parts > blockLength || blockLength % (8 * parts) != 0)
            throw new InvalidDataException("a block of differences has an impossible size");
        int partLength = (int)(blockLength / parts);
        long last = cursor.Signed();
        if (!values.IsEmpty)
            values[0] = last;
        for (int next = 1; next < values.Length;)
        {
            long least = cursor.Signed();
            foreach (byte width in cursor.Take((long)parts))
            {
                int count = Math.Min(partLength, values.Length - next);
                if (count == 0)
                    break;
                ReadOnlySpan<byte> packed = cursor.Rest;
                if (width > 64 || (long)count * width > 8L * packed.Length)
                    throw new InvalidDataException("a block of differences is cut short");
                cursor.Take(Math.Min((long)partLength * width / 8, packed.Length));
                for (long bit = 0, end = next + count; next < end; bit += width)
                    values[next++] = last += least + (long)BitsAt(packed, bit, width);
            }
        }
    }

    // Up to 64 bits that begin within a byte may reach into a ninth.
    private static ulong BitsAt(ReadOnlySpan<byte> packed, long bit, int width)
    {
        int at = (int)(bit >> 3), shift = (int)(bit & 7);
        ulong bits = LittleEndian(packed[at..]) >> shift;
        if (shift + width > 64)
            bits |= (ulong)packed[at + 8] << (64 - shift);
        return width == 64 ? bits : bits & ((1UL << width) - 1);
    }
}
