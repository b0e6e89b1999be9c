namespace MultiFit.IO.ParquetFiles;

/// <summary>Reads the variable-length integers of Parquet's encodings, and walks Thrift's compact structures, trusting no length.</summary>
internal ref struct ThriftCursor(ReadOnlySpan<byte> bytes)
{
    public const int True = 1, False = 2, Int32 = 5, Struct = 12;

    private const int DeepestNesting = 32;

    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    public ReadOnlySpan<byte> Take(long count)
    {
        if (count < 0 || count > Rest.Length)
            throw new EndOfStreamException("a length points past the end of its bytes");
        ReadOnlySpan<byte> taken = Rest[..(int)count];
        Rest = Rest[(int)count..];
        return taken;
    }

    public ulong Unsigned()
    {
        ulong value = 0;
        for (int shift = 0; shift < 70; shift += 7)
        {
            byte next = Take(1)[0];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }

        throw new InvalidDataException("an integer has no end");
    }

    public long Signed() => Unsigned() is var zigzag ? (long)(zigzag >> 1) ^ -(long)(zigzag & 1) : 0;

    /// <summary>Moves to a structure's next field and updates its <paramref name="id"/>; false at the structure's end.</summary>
    public bool NextField(ref int id, out int type)
    {
        byte header = Take(1)[0];
        type = header & 0x0F;
        if (type != 0)
            id = header >> 4 == 0 ? (int)Signed() : id + (header >> 4);
        return type != 0;
    }

    public void Skip(int type, int depth = 0)
    {
        if (depth > DeepestNesting)
            throw new InvalidDataException("its metadata is nested too deeply");
        switch (type)
        {
            case True or False:
                break;
            case 3 or 7 or 8 or 13:
                Take(type switch { 3 => 1, 7 => 8, 13 => 16, _ => (long)Unsigned() });
                break;
            case 4 or Int32 or 6:
                Unsigned();
                break;
            case 9 or 10:
                byte header = Take(1)[0];
                for (ulong left = header >> 4 == 15 ? Unsigned() : (ulong)(header >> 4); left > 0; left--)
                    Skip((header & 0x0F) is True or False ? 3 : header & 0x0F, depth + 1);
                break;
            case Struct:
                for (int id = 0; NextField(ref id, out int inner);)
                    Skip(inner, depth + 1);
                break;
            default:
                throw new InvalidDataException("its metadata has a field of no known type");
        }
    }
}
