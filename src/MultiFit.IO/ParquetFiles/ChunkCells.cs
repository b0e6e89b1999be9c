using System.Buffers.Binary;
using MultiFit.IO.Files;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Values;
using Parquet.Meta;

namespace MultiFit.IO.ParquetFiles;

/// <summary>One column of one row group, read a page at a time into the caller's array.</summary>
internal sealed class ChunkCells(ParquetColumn column, ColumnChunk chunk, ByteSource bytes, string path, CancellationToken cancellation)
    : Cells(column.Source)
{
    private const int UsualHeaderSize = 1 << 13;

    // A column of nothing but nulls may be stored with no type, and then fits whatever other files hold.
    public override NumberReading ReadNumbers(Span<double> values, bool[]? keep, ColumnKind? expected = null) =>
        new(column.Element.LogicalType?.UNKNOWN is null ? Column.Kind : null, Read(values, null));

    public override void ReadLabels(Span<int> codes, bool[]? keep, LabelSet labels)
    {
        if (Column.Type != SourceType.Text)
        {
            base.ReadLabels(codes, keep, labels);
            return;
        }

        // A dictionary may hold texts that no kept row has, and those are no samples or categories.
        var stored = new LabelSet();
        using var places = new Rented<double>(codes.Length);
        Read(places.Span, stored);
        int[] renumbered = new int[stored.Labels.Count];
        renumbered.AsSpan().Fill(-1);
        for (int row = 0; row < codes.Length; row++)
        {
            int place = double.IsNaN(places.Array[row]) || keep?[row] == false ? -1 : (int)places.Array[row];
            if (place >= 0 && renumbered[place] < 0)
                renumbered[place] = labels.CodeOf(stored.Labels[place]);
            codes[row] = place < 0 ? -1 : renumbered[place];
        }
    }

    private static Page ReadHeader(Stream stream, ref long position, Rented<byte> buffer)
    {
        for (int size = UsualHeaderSize; ; size = checked(16 * size))
        {
            stream.Position = position;
            Span<byte> head = buffer.Resize((int)Math.Min(size, stream.Length - position));
            stream.ReadExactly(head);
            var cursor = new ThriftCursor(head);
            try
            {
                Page page = Page.Read(ref cursor);
                position += head.Length - cursor.Rest.Length;
                return page;
            }
            catch (EndOfStreamException) when (head.Length == size && size < 1 << 24)
            {
                // Statistics of long texts can make a header of any size.
            }
        }
    }

    private ExactNumber[]? Read(Span<double> values, LabelSet? labels)
    {
        try
        {
            return ReadPages(values, labels);
        }
        catch (Exception error) when (ParquetFile.IsDamage(error))
        {
            throw ParquetFile.Refusal($"{path}, column '{Column.Name}'", error);
        }
    }

    private ExactNumber[]? ReadPages(Span<double> values, LabelSet? labels)
    {
        if (chunk.CryptoMetadata is not null || chunk.FilePath is { Length: > 0 })
            throw new NotSupportedException(chunk.CryptoMetadata is null ? "data kept in another file" : "encryption");
        ColumnMetaData meta = chunk.MetaData!;
        long dictionary = meta.DictionaryPageOffset ?? 0, data = meta.DataPageOffset;
        long position = dictionary > 0 && (dictionary < data || data == 0) ? dictionary : data, end = position + meta.TotalCompressedSize;
        using Stream stream = bytes.Open();
        using var buffer = new Rented<byte>(UsualHeaderSize);
        using var codec = new PageCodec(meta.Codec);
        using var decoder = new PageDecoder(column, labels);
        ExactNumber[]? exact = null;
        for (int row = 0; row < values.Length;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (position >= end)
                throw new InvalidDataException("its pages hold fewer values than the row group has rows");
            Page page = ReadHeader(stream, ref position, buffer);
            if (page.StoredSize > stream.Length - position || page.Size > Math.Max(meta.TotalUncompressedSize, 1 << 24))
                throw new InvalidDataException("a page claims more bytes than its column has");
            stream.Position = position;
            stream.ReadExactly(buffer.Resize(page.StoredSize));
            position += page.StoredSize;
            var stored = new ArraySegment<byte>(buffer.Array, 0, page.StoredSize);
            if (page.Checksum is { } checksum && checksum != System.IO.Hashing.Crc32.HashToUInt32(stored))
                throw new InvalidDataException("a page does not match its checksum");

            if (page.Type == PageType.DICTIONARY_PAGE)
                decoder.ReadDictionary(page, codec.Unpack(stored, page.Size));
            if (page.Type is not (PageType.DATA_PAGE or PageType.DATA_PAGE_V2) || page.Count == 0)
                continue;
            if (page.Count > values.Length - row)
                throw new InvalidDataException("its pages hold more values than the row group has rows");
            ExactNumber[]? fine = ReadDataPage(page, stored, codec, decoder, values.Slice(row, page.Count));
            fine?.CopyTo(exact ??= new ExactNumber[values.Length], row);
            row += page.Count;
        }

        return exact;
    }

    private ExactNumber[]? ReadDataPage(Page page, ArraySegment<byte> stored, PageCodec codec, PageDecoder decoder, Span<double> values)
    {
        if (page.Type == PageType.DATA_PAGE_V2)
        {
            ArraySegment<byte> rest = stored[page.LevelsSize..];
            ReadOnlySpan<byte> unpacked = page.IsCompressed ? codec.Unpack(rest, page.Size - page.LevelsSize) : rest;
            return decoder.ReadValues(page.Encoding, stored[..page.LevelsSize], unpacked, values);
        }

        var cursor = new ThriftCursor(codec.Unpack(stored, page.Size));
        if (column.PresentLevel > 0 && page.LevelEncoding != Encoding.RLE)
            throw new NotSupportedException($"the {page.LevelEncoding} encoding of nulls");
        ReadOnlySpan<byte> levels = column.PresentLevel == 0 ? [] : cursor.Take(BinaryPrimitives.ReadInt32LittleEndian(cursor.Take(4)));
        return decoder.ReadValues(page.Encoding, levels, cursor.Rest, values);
    }
}
