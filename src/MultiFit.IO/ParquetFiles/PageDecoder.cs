using System.Buffers.Binary;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Values;
using Parquet.Meta;
using PhysicalType = Parquet.Meta.Type;

namespace MultiFit.IO.ParquetFiles;

/// <summary>Decodes the unpacked pages of one column chunk, in order.</summary>
internal sealed class PageDecoder(ParquetColumn column, LabelSet? labels) : IDisposable
{
    private readonly ValueConverter converter = new(column, labels);
    private readonly Rented<double> dictionary = new(0);
    private ExactNumber[]? exactDictionary;

    public void ReadDictionary(Page page, ReadOnlySpan<byte> bytes)
    {
        if (page.Count > 8L * bytes.Length)
            throw new InvalidDataException("a dictionary claims more values than its page can hold");
        converter.Exact = null;
        Decode(Encoding.PLAIN, bytes, dictionary.Resize(page.Count));
        exactDictionary = converter.Exact;
    }

    /// <summary>Writes a page's values, NaN for null, and gives those that are too fine for a double.</summary>
    public ExactNumber[]? ReadValues(Encoding encoding, ReadOnlySpan<byte> levelBytes, ReadOnlySpan<byte> bytes, Span<double> values)
    {
        converter.Exact = null;
        if (column.PresentLevel == 0 || BitPacking.IsOneRun(levelBytes, column.PresentLevel, values.Length))
        {
            Decode(encoding, bytes, values);
            return converter.Exact;
        }

        using var rented = new Rented<int>(values.Length);
        Span<int> levels = rented.Span;
        BitPacking.ReadHybrid(levelBytes, int.Log2(column.PresentLevel) + 1, levels);
        int present = levels.Count(column.PresentLevel);
        Decode(encoding, bytes, values[..present]);

        // The values lie packed at the front, so moving them from the back overwrites none.
        ExactNumber[]? packed = converter.Exact, exact = packed is null ? null : new ExactNumber[values.Length];
        for (int row = values.Length - 1; row >= 0; row--)
        {
            bool isPresent = levels[row] == column.PresentLevel;
            values[row] = isPresent ? values[--present] : double.NaN;
            if (exact is not null && isPresent)
                exact[row] = packed![present];
        }

        return exact;
    }

    public void Dispose() => dictionary.Dispose();

    private static void ReadBooleans(Encoding encoding, ReadOnlySpan<byte> bytes, Span<double> values)
    {
        using var bits = new Rented<int>(values.Length);
        if (encoding == Encoding.RLE)
            BitPacking.ReadHybrid(bytes[4..], 1, bits.Span);
        else
            BitPacking.Unpack(bytes[..((values.Length + 7) / 8)], 1, bits.Span);
        for (int i = 0; i < values.Length; i++)
            values[i] = bits.Array[i] & 1;
    }

    private void Decode(Encoding encoding, ReadOnlySpan<byte> bytes, Span<double> values)
    {
        if (values.IsEmpty)
            return;
        var cursor = new ThriftCursor(bytes);
        switch (encoding, column.Physical)
        {
            case (Encoding.PLAIN_DICTIONARY or Encoding.RLE_DICTIONARY, _):
                LookUp(bytes, values);
                break;
            case (Encoding.PLAIN or Encoding.RLE, PhysicalType.BOOLEAN):
                ReadBooleans(encoding, bytes, values);
                break;
            case (Encoding.PLAIN, PhysicalType.BYTE_ARRAY):
                for (int i = 0; i < values.Length; i++)
                    converter.FromBytes(cursor.Take(BinaryPrimitives.ReadInt32LittleEndian(cursor.Take(4))), values, i);
                break;
            case (Encoding.PLAIN, _):
                converter.FromPlain(bytes, values);
                break;
            case (Encoding.BYTE_STREAM_SPLIT, not (PhysicalType.BOOLEAN or PhysicalType.BYTE_ARRAY)):
                JoinStreams(bytes, values);
                break;
            case (Encoding.DELTA_BINARY_PACKED, PhysicalType.INT32 or PhysicalType.INT64):
                // Each integer is read into the place of its double.
                Span<long> integers = System.Runtime.InteropServices.MemoryMarshal.Cast<double, long>(values);
                BitPacking.ReadDeltas(ref cursor, integers);
                for (int i = 0; i < values.Length; i++)
                    converter.FromInteger(integers[i], values, i);
                break;
            case (Encoding.DELTA_LENGTH_BYTE_ARRAY or Encoding.DELTA_BYTE_ARRAY,
                PhysicalType.BYTE_ARRAY or PhysicalType.FIXED_LEN_BYTE_ARRAY):
                ReadSuffixes(cursor, encoding == Encoding.DELTA_BYTE_ARRAY, values);
                break;
            default:
                throw new NotSupportedException($"the {encoding} encoding of {column.Physical}");
        }
    }

    private void LookUp(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        using var rented = new Rented<int>(values.Length);
        Span<int> places = rented.Span;
        if (bytes[0] == 0)
            places.Clear();
        else
            BitPacking.ReadHybrid(bytes[1..], bytes[0], places);
        ReadOnlySpan<double> entries = dictionary.Span;
        for (int i = 0; i < places.Length; i++)
            values[i] = entries[places[i]];
        for (int i = 0; exactDictionary is not null && i < places.Length; i++)
            (converter.Exact ??= new ExactNumber[values.Length])[i] = exactDictionary[places[i]];
    }

    private void JoinStreams(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        int width = column.Width, streamLength = bytes.Length / width;
        using var rented = new Rented<byte>(bytes.Length);
        Span<byte> plain = rented.Span;
        for (int stream = 0; stream < width; stream++)
        {
            ReadOnlySpan<byte> source = bytes.Slice(stream * streamLength, streamLength)[..values.Length];
            for (int i = 0; i < source.Length; i++)
                plain[(i * width) + stream] = source[i];
        }

        converter.FromPlain(plain, values);
    }

    // Each value is a prefix of the one before, if there are prefixes, and then bytes of its own.
    private void ReadSuffixes(ThriftCursor cursor, bool withPrefixes, Span<double> values)
    {
        using Rented<long> prefixes = new(values.Length), lengths = new(values.Length);
        using var value = new Rented<byte>(0);
        prefixes.Span.Clear();
        if (withPrefixes)
            BitPacking.ReadDeltas(ref cursor, prefixes.Span);
        BitPacking.ReadDeltas(ref cursor, lengths.Span);
        for (int i = 0; i < values.Length; i++)
        {
            int prefix = value.Span[..(int)prefixes.Array[i]].Length;
            ReadOnlySpan<byte> suffix = cursor.Take((int)lengths.Array[i]);
            suffix.CopyTo(value.Resize(prefix + suffix.Length, prefix)[prefix..]);
            converter.FromBytes(value.Span, values, i);
        }
    }
}
