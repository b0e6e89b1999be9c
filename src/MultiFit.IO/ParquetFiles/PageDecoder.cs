using MultiFit.Tables.Blocks;
using MultiFit.Tables.Values;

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
        Decode(PageEncoding.Plain, bytes, dictionary.Resize(page.Count));
        exactDictionary = converter.Exact;
    }

    /// <summary>Writes a page's values, NaN for null, and gives those that are too fine for a double.</summary>
    public ExactNumber[]? ReadValues(
        PageEncoding encoding, ReadOnlySpan<byte> levelBytes, ReadOnlySpan<byte> bytes, Span<double> values)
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
        if (levels.ContainsAnyExceptInRange(0, column.PresentLevel))
            throw new InvalidDataException("a value is marked as neither present nor null");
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

    private static void ReadBooleans(PageEncoding encoding, ReadOnlySpan<byte> bytes, Span<double> values)
    {
        using var bits = new Rented<int>(values.Length);
        var cursor = new ThriftCursor(bytes);
        if (encoding == PageEncoding.Rle)
            BitPacking.ReadHybrid(cursor.TakeCounted(), 1, bits.Span);
        else
            BitPacking.Unpack(cursor.Take((values.Length + 7L) / 8), 1, bits.Span);
        for (int i = 0; i < values.Length; i++)
            values[i] = bits.Array[i] & 1;
    }

    private void Decode(PageEncoding encoding, ReadOnlySpan<byte> bytes, Span<double> values)
    {
        if (values.IsEmpty)
            return;
        var cursor = new ThriftCursor(bytes);
        switch (encoding, column.Physical)
        {
            case (PageEncoding.PlainDictionary or PageEncoding.RleDictionary, _):
                LookUp(cursor.Take(1)[0], cursor.Rest, values);
                break;
            case (PageEncoding.Plain or PageEncoding.Rle, PhysicalType.Boolean):
                ReadBooleans(encoding, bytes, values);
                break;
            case (PageEncoding.Plain, PhysicalType.ByteArray):
                for (int i = 0; i < values.Length; i++)
                    converter.FromBytes(cursor.TakeCounted(), values, i);
                break;
            case (PageEncoding.Plain, _):
                converter.FromPlain(cursor.Take((long)column.Width * values.Length), values);
                break;
            case (PageEncoding.ByteStreamSplit, not (PhysicalType.Boolean or PhysicalType.ByteArray)):
                JoinStreams(bytes, values);
                break;
            case (PageEncoding.DeltaBinaryPacked, PhysicalType.Int32 or PhysicalType.Int64):
                // Each integer is read into the place of its double.
                Span<long> integers = System.Runtime.InteropServices.MemoryMarshal.Cast<double, long>(values);
                BitPacking.ReadDeltas(ref cursor, integers);
                converter.FromIntegers<long>(integers, values);
                break;
            case (PageEncoding.DeltaLengthByteArray or PageEncoding.DeltaByteArray,
                PhysicalType.ByteArray or PhysicalType.FixedByteArray):
                ReadSuffixes(cursor, encoding == PageEncoding.DeltaByteArray, values);
                break;
            default:
                throw new NotSupportedException($"the {encoding} encoding of {column.Physical}");
        }
    }

    private void LookUp(int bitWidth, ReadOnlySpan<byte> bytes, Span<double> values)
    {
        using var rented = new Rented<int>(values.Length);
        Span<int> places = rented.Span;
        if (bitWidth == 0)
            places.Clear();
        else
            BitPacking.ReadHybrid(bytes, bitWidth, places);
        ReadOnlySpan<double> entries = dictionary.Span;
        if (entries.IsEmpty || places.ContainsAnyExceptInRange(0, entries.Length - 1))
            throw new InvalidDataException("a value is not in its dictionary");
        for (int i = 0; i < places.Length; i++)
            values[i] = entries[places[i]];
        for (int i = 0; exactDictionary is not null && i < places.Length; i++)
            (converter.Exact ??= new ExactNumber[values.Length])[i] = exactDictionary[places[i]];
    }

    // All the values' first bytes come first, then all their second bytes: AB CD EF is stored as ACE BDF.
    private void JoinStreams(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        int width = column.Width, streamLength = bytes.Length / width;
        if (streamLength < values.Length)
            throw new InvalidDataException("a page holds fewer values than it claims");
        using var rented = new Rented<byte>(width * values.Length);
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
            int prefix = (int)prefixes.Array[i];
            if (prefix < 0 || prefix > value.Span.Length)
                throw new InvalidDataException("a value shares more bytes with the one before than that has");
            ReadOnlySpan<byte> suffix = cursor.Take((int)lengths.Array[i]);
            suffix.CopyTo(value.Resize(prefix + suffix.Length, prefix)[prefix..]);
            if (column.Physical == PhysicalType.FixedByteArray && value.Span.Length != column.Width)
                throw new InvalidDataException("a value does not have its column's width");
            converter.FromBytes(value.Span, values, i);
        }
    }
}
