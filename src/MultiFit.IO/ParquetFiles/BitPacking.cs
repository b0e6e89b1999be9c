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

    /// <summary>Reads DELTA_BINARY_PACKED, and leaves the cursor after it. Sums wrap, as the writer's differences did.</summary>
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
                {
                    int at = (int)(bit >> 3), shift = (int)(bit & 7);
                    ulong difference =
                        (LittleEndian(packed[at..]) >> shift) | (shift + width > 64 ? (ulong)packed[at + 8] << (64 - shift) : 0);
                    values[next++] = last += least + (long)(width == 64 ? difference : difference & ((1UL << width) - 1));
                }
            }
        }
    }
}
