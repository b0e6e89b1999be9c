using Parquet.Meta;

namespace MultiFit.IO.ParquetFiles;

/// <summary>What a page's header says. Parquet.Net keeps its reader of these to itself.</summary>
internal sealed class Page
{
    public PageType Type { get; private set; }

    public int Size { get; private set; }

    public int StoredSize { get; private set; }

    /// <summary>The CRC-32 of the stored bytes, if the writer gave one.</summary>
    public uint? Checksum { get; private set; }

    /// <summary>The values, nulls included.</summary>
    public int Count { get; private set; }

    public Encoding Encoding { get; private set; }

    public Encoding LevelEncoding { get; private set; } = Encoding.RLE;

    /// <summary>The uncompressed bytes that begin a version 2 page.</summary>
    public int LevelsSize { get; private set; }

    public bool IsCompressed { get; private set; } = true;

    public static Page Read(ref ThriftCursor cursor)
    {
        var page = new Page();
        for (int id = 0; cursor.NextField(ref id, out int type);)
        {
            if (id is 5 or 7 or 8 && type == ThriftCursor.Struct)
                page.ReadDetails(ref cursor, secondVersion: id == 8);
            else if (id > 4 || type != ThriftCursor.Int32)
                cursor.Skip(type);
            else if (id == 1)
                page.Type = (PageType)cursor.Signed();
            else if (id == 2)
                page.Size = (int)cursor.Signed();
            else if (id == 3)
                page.StoredSize = (int)cursor.Signed();
            else
                page.Checksum = (uint)cursor.Signed();
        }

        return page.Count >= 0 && page.LevelsSize >= 0 && page.LevelsSize <= Math.Min(page.Size, page.StoredSize)
            ? page
            : throw new InvalidDataException("a page's sizes are impossible");
    }

    private void ReadDetails(ref ThriftCursor cursor, bool secondVersion)
    {
        for (int id = 0; cursor.NextField(ref id, out int type);)
        {
            IsCompressed &= !(secondVersion && id == 7 && type == ThriftCursor.False);
            if (type != ThriftCursor.Int32)
            {
                cursor.Skip(type);
                continue;
            }

            int value = (int)cursor.Signed();
            if (id == 1)
                Count = value;
            else if (id == (secondVersion ? 4 : 2))
                Encoding = (Encoding)value;
            else if (id == 3 && !secondVersion)
                LevelEncoding = (Encoding)value;
            else if (id is 5 or 6 && secondVersion)
                LevelsSize += value;
        }
    }
}
