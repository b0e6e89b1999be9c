namespace MultiFit.IO.ParquetFiles;

/// <summary>What a page's header says.</summary>
/// <remarks>
/// A version 1 data page is packed whole. A version 2 page is
/// <code>| repetition levels | definition levels | values, which alone are packed |</code>
/// and its header gives the sizes of the first two. A flat column needs no repetition levels, but some writers store them.
/// </remarks>
internal sealed class Page
{
    private bool saysCompressed = true;

    public PageType Type { get; private set; }

    public int Size { get; private set; }

    public int StoredSize { get; private set; }

    /// <summary>The CRC-32 of the stored bytes, if the writer gave one.</summary>
    public uint? Checksum { get; private set; }

    /// <summary>The values, nulls included.</summary>
    public int Count { get; private set; }

    public PageEncoding Encoding { get; private set; }

    public PageEncoding LevelEncoding { get; private set; } = PageEncoding.Rle;

    public int RepetitionsSize { get; private set; }

    public int DefinitionsSize { get; private set; }

    /// <summary>Whether a version 2 page's values are packed. Old releases of Arrow denied it of pages that were.</summary>
    public bool IsCompressed => saysCompressed || Size != StoredSize;

    private bool HasPossibleSizes => Count >= 0 && RepetitionsSize >= 0 && DefinitionsSize >= 0
        && (long)RepetitionsSize + DefinitionsSize <= Math.Min(Size, StoredSize);

    public static Page Read(ref ThriftCursor cursor)
    {
        var page = new Page();
        for (ThriftField field = default; cursor.NextField(ref field);)
        {
            switch (field)
            {
                case (1, ThriftType.Int32): page.Type = (PageType)cursor.Int32(); break;
                case (2, ThriftType.Int32): page.Size = cursor.Int32(); break;
                case (3, ThriftType.Int32): page.StoredSize = cursor.Int32(); break;
                case (4, ThriftType.Int32): page.Checksum = (uint)cursor.Signed(); break;
                case (5 or 7, ThriftType.Struct): page.ReadFirstVersionOrDictionary(ref cursor); break;
                case (8, ThriftType.Struct): page.ReadSecondVersion(ref cursor); break;
                default: cursor.Skip(field.Type); break;
            }
        }

        return page.HasPossibleSizes ? page : throw new InvalidDataException("a page's sizes are impossible");
    }

    private void ReadFirstVersionOrDictionary(ref ThriftCursor cursor)
    {
        for (ThriftField field = default; cursor.NextField(ref field);)
        {
            switch (field)
            {
                case (1, ThriftType.Int32): Count = cursor.Int32(); break;
                case (2, ThriftType.Int32): Encoding = (PageEncoding)cursor.Int32(); break;
                case (3, ThriftType.Int32): LevelEncoding = (PageEncoding)cursor.Int32(); break;
                default: cursor.Skip(field.Type); break;
            }
        }
    }

    private void ReadSecondVersion(ref ThriftCursor cursor)
    {
        for (ThriftField field = default; cursor.NextField(ref field);)
        {
            switch (field)
            {
                case (1, ThriftType.Int32): Count = cursor.Int32(); break;
                case (4, ThriftType.Int32): Encoding = (PageEncoding)cursor.Int32(); break;
                case (5, ThriftType.Int32): DefinitionsSize = cursor.Int32(); break;
                case (6, ThriftType.Int32): RepetitionsSize = cursor.Int32(); break;
                case (7, ThriftType.False): saysCompressed = false; break;
                default: cursor.Skip(field.Type); break;
            }
        }
    }
}
