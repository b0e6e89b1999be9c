using MultiFit.IO.Files;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Values;

namespace MultiFit.IO.ParquetFiles;

/// <summary>One column of one row group, read a page at a time into the caller's array.</summary>
internal sealed class ChunkCells(
    ParquetColumn column, ColumnChunk chunk, ByteSource bytes, string path, CancellationToken cancellation)
    : Cells(column.Source)
{
    private const int UsualHeaderSize = 1 << 13, LargestHeaderSize = 1 << 24, LargestUnstatedPage = 1 << 24;

    // A column of nothing but nulls may be stored with no type, and then fits whatever other files hold.
    public override NumberReading ReadNumbers(Span<double> values, bool[]? keep, ColumnKind? expected = null) =>
        new(column.Element.Meaning == Meaning.AlwaysNull ? null : Column.Kind, Read(values, null));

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
        if (position < 0 || position >= stream.Length)
            throw new InvalidDataException("a page lies outside the file");
        for (int size = UsualHeaderSize; ; size *= 16)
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
            catch (EndOfStreamException) when (head.Length == size && size < LargestHeaderSize)
            {
                // Statistics of long texts can make a header of any size.
            }
        }
    }

    private ExactNumber[]? Read(Span<double> values, LabelSet? labels)
    {
        try
        {
            ExactNumber[]? exact = ReadPages(values, labels);
            bytes.CheckUnchanged();
            return exact;
        }
        catch (Exception error) when (ParquetFile.IsRefusal(error))
        {
            bytes.CheckUnchanged();
            throw ParquetFile.Refusal($"{path}, column '{Column.Name}'", error);
        }
    }

    private ExactNumber[]? ReadPages(Span<double> values, LabelSet? labels)
    {
        long position = chunk.Start, end = position + chunk.StoredSize;
        using Stream stream = bytes.Open();
        using var buffer = new Rented<byte>(UsualHeaderSize);
        using var codec = new PageCodec(chunk.Codec);
        using var decoder = new PageDecoder(column, labels);
        ExactNumber[]? exact = null;
        for (int row = 0; row < values.Length;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (position >= end)
                throw new InvalidDataException("its pages hold fewer values than the row group has rows");
            Page page = ReadHeader(stream, ref position, buffer);
            if (page.StoredSize > stream.Length - position || page.Size > Math.Max(chunk.Size, LargestUnstatedPage))
                throw new InvalidDataException("a page claims more bytes than its column has");
            stream.Position = position;
            stream.ReadExactly(buffer.Resize(page.StoredSize));
            position += page.StoredSize;
            var stored = new ArraySegment<byte>(buffer.Array, 0, page.StoredSize);
            if (page.Checksum is { } checksum && checksum != System.IO.Hashing.Crc32.HashToUInt32(stored))
                throw new InvalidDataException("a page does not match its checksum");

            if (page.Type == PageType.Dictionary)
                decoder.ReadDictionary(page, codec.Unpack(stored, page.Size));
            if (page.Type is not (PageType.Data or PageType.DataV2) || page.Count == 0)
                continue;
            if (page.Count > values.Length - row)
                throw new InvalidDataException("its pages hold more values than the row group has rows");
            ExactNumber[]? fine = ReadDataPage(page, stored, codec, decoder, values.Slice(row, page.Count));
            fine?.CopyTo(exact ??= new ExactNumber[values.Length], row);
            row += page.Count;
        }

        return exact;
    }

    private ExactNumber[]? ReadDataPage(
        Page page, ArraySegment<byte> stored, PageCodec codec, PageDecoder decoder, Span<double> values)
    {
        if (page.Type == PageType.DataV2)
        {
            int levelsSize = page.RepetitionsSize + page.DefinitionsSize;
            ArraySegment<byte> rest = stored[levelsSize..];
            ReadOnlySpan<byte> unpacked = page.IsCompressed ? codec.Unpack(rest, page.Size - levelsSize) : rest;
            return decoder.ReadValues(page.Encoding, stored[page.RepetitionsSize..levelsSize], unpacked, values);
        }

        var cursor = new ThriftCursor(codec.Unpack(stored, page.Size));
        if (column.PresentLevel > 0 && page.LevelEncoding != PageEncoding.Rle)
            throw new NotSupportedException($"the {page.LevelEncoding} encoding of nulls");
        ReadOnlySpan<byte> levels = column.PresentLevel == 0 ? [] : cursor.TakeCounted();
        return decoder.ReadValues(page.Encoding, levels, cursor.Rest, values);
    }
}
