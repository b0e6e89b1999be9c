namespace MultiFit.IO.ParquetFiles;

/// <summary>Where the pages of one column of one row group lie, as the footer says.</summary>
internal sealed class ColumnChunk
{
    private long dictionaryOffset, dataOffset;

    /// <summary>The feature that keeps the pages from being read, if there is one.</summary>
    public string? Obstacle { get; private set; }

    public PhysicalType? Type { get; private set; }

    public Codec Codec { get; private set; }

    /// <summary>The values, nulls included.</summary>
    public long Count { get; private set; }

    public long Size { get; private set; }

    public long StoredSize { get; private set; }

    /// <summary>The first page's place. Writers give 0 for a kind of page that is absent.</summary>
    public long Start =>
        dictionaryOffset > 0 && (dictionaryOffset < dataOffset || dataOffset == 0) ? dictionaryOffset : dataOffset;

    public static ColumnChunk Read(ref ThriftCursor cursor)
    {
        var chunk = new ColumnChunk();
        for (ThriftField field = default; cursor.NextField(ref field);)
        {
            switch (field)
            {
                case (1, ThriftType.Binary):
                    chunk.Obstacle = cursor.Text().Length > 0 ? "data kept in another file" : null;
                    break;
                case (3, ThriftType.Struct):
                    chunk.ReadDetails(ref cursor);
                    break;
                case (8, ThriftType.Struct):
                    chunk.Obstacle = "encryption";
                    cursor.Skip(field.Type);
                    break;
                default:
                    cursor.Skip(field.Type);
                    break;
            }
        }

        return chunk;
    }

    private void ReadDetails(ref ThriftCursor cursor)
    {
        for (ThriftField field = default; cursor.NextField(ref field);)
        {
            if (field.Type is not (ThriftType.Int32 or ThriftType.Int64))
            {
                cursor.Skip(field.Type);
                continue;
            }

            long value = cursor.Signed();
            switch (field.Id)
            {
                case 1: Type = (PhysicalType)value; break;
                case 4: Codec = (Codec)value; break;
                case 5: Count = value; break;
                case 6: Size = value; break;
                case 7: StoredSize = value; break;
                case 9: dataOffset = value; break;
                case 11: dictionaryOffset = value; break;
            }
        }
    }
}
