using System.Buffers.Binary;
using MultiFit.IO.Files;

namespace MultiFit.IO.ParquetFiles;

/// <summary>Consecutive rows, stored as a chunk for each of the schema's leaves.</summary>
internal sealed record RowGroup(long Rows, List<ColumnChunk> Chunks);

/// <summary>A key and a value that a writer added.</summary>
internal sealed record Note(string Key, string? Value);

/// <summary>
/// The part of a file's metadata that a scan needs. The rest is skipped unread, so that writers' oddities there do no harm.
/// </summary>
internal sealed class Footer
{
    // A file ends with its footer, the footer's length in four bytes, and PAR1, with which it also begins.
    private const int TailSize = 8, MagicSize = 4;

    public List<SchemaElement> Schema { get; private set; } = [];

    public long Rows { get; private set; }

    public List<RowGroup> Groups { get; private set; } = [];

    public List<Note> Notes { get; private set; } = [];

    public static Footer Read(ByteSource bytes)
    {
        var cursor = new ThriftCursor(BytesOf(bytes));
        var footer = new Footer();
        for (ThriftField field = default; cursor.NextField(ref field);)
        {
            switch (field)
            {
                case (2, ThriftType.List): footer.Schema = cursor.Structs(SchemaElement.Read); break;
                case (3, ThriftType.Int64 or ThriftType.Int32): footer.Rows = cursor.Signed(); break;
                case (4, ThriftType.List): footer.Groups = cursor.Structs(ReadGroup); break;
                case (5, ThriftType.List): footer.Notes = cursor.Structs(ReadNote); break;
                default: cursor.Skip(field.Type); break;
            }
        }

        return footer;
    }

    private static byte[] BytesOf(ByteSource bytes)
    {
        Span<byte> tail = stackalloc byte[TailSize];
        if (bytes.Length >= MagicSize + TailSize)
            bytes.Read(bytes.Length - TailSize, tail);
        if (tail.EndsWith("PARE"u8))
            throw new NotSupportedException("encryption");
        if (!tail.EndsWith("PAR1"u8))
            throw new InvalidDataException("it has no footer, so it was cut short or is still being written");

        int length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        if (length <= 0 || length > bytes.Length - MagicSize - TailSize)
            throw new InvalidDataException("its footer claims to be longer than the file");
        byte[] footer = new byte[length];
        bytes.Read(bytes.Length - TailSize - length, footer);
        return footer;
    }

    private static RowGroup ReadGroup(ref ThriftCursor cursor)
    {
        long rows = -1;
        List<ColumnChunk> chunks = [];
        for (ThriftField field = default; cursor.NextField(ref field);)
        {
            switch (field)
            {
                case (1, ThriftType.List): chunks = cursor.Structs(ColumnChunk.Read); break;
                case (3, ThriftType.Int64 or ThriftType.Int32): rows = cursor.Signed(); break;
                default: cursor.Skip(field.Type); break;
            }
        }

        return rows >= 0 && rows <= Array.MaxLength
            ? new(rows, chunks)
            : throw new InvalidDataException($"a row group claims {rows:N0} rows");
    }

    private static Note ReadNote(ref ThriftCursor cursor)
    {
        (string key, string? value) = ("", null);
        for (ThriftField field = default; cursor.NextField(ref field);)
        {
            switch (field)
            {
                case (1, ThriftType.Binary): key = cursor.Text(); break;
                case (2, ThriftType.Binary): value = cursor.Text(); break;
                default: cursor.Skip(field.Type); break;
            }
        }

        return new(key, value);
    }
}
