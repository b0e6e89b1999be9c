namespace MultiFit.IO.ParquetFiles;

/// <summary>The types of Thrift's compact protocol. A boolean field has its value in its type.</summary>
internal enum ThriftType
{
    Stop = 0,
    True = 1,
    False = 2,
    Byte = 3,
    Int16 = 4,
    Int32 = 5,
    Int64 = 6,
    Double = 7,
    Binary = 8,
    List = 9,
    Set = 10,
    Map = 11,
    Struct = 12,
    Uuid = 13,
}

/// <summary>A field of a structure. Readers match both parts, so a field of an unexpected type is skipped as unknown.</summary>
internal readonly record struct ThriftField(int Id, ThriftType Type);

/// <summary>Reads the variable-length integers of Parquet's encodings, and Thrift's structures, trusting no length.</summary>
internal ref struct ThriftCursor(ReadOnlySpan<byte> bytes)
{
    private const int DeepestNesting = 32;

    public delegate T StructReader<T>(ref ThriftCursor cursor);

    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    public ReadOnlySpan<byte> Take(long count)
    {
        if (count < 0 || count > Rest.Length)
            throw new EndOfStreamException("a length points past the end of its bytes");
        ReadOnlySpan<byte> taken = Rest[..(int)count];
        Rest = Rest[(int)count..];
        return taken;
    }

    /// <summary>The bytes that follow their own count, which takes four.</summary>
    public ReadOnlySpan<byte> TakeCounted() => Take(System.Buffers.Binary.BinaryPrimitives.ReadInt32LittleEndian(Take(4)));

    /// <summary>
    /// Seven bits to a byte, the lowest first; a set top bit says that more follow. AC 02 is 0x2C + 2·128 = 300.
    /// </summary>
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

    /// <summary>The lowest bit is the sign: 0, 1, 2, 3 stand for 0, −1, 1, −2.</summary>
    public long Signed()
    {
        ulong zigzag = Unsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    public int Int32()
    {
        long value = Signed();
        return value == (int)value ? (int)value : throw new InvalidDataException("an integer is too large for its field");
    }

    public string Text() => System.Text.Encoding.UTF8.GetString(Take((long)Unsigned()));

    /// <summary>
    /// Moves to a structure's next field; false at its end. A field's first byte has the step from the last id in its top four
    /// bits and the type in its bottom four, so 0x25 after field 1 begins field 3, an Int32. With a step of 0 the id follows.
    /// </summary>
    public bool NextField(ref ThriftField field)
    {
        (int step, ThriftType type) = Nibbles();
        if (type == ThriftType.Stop)
            return false;
        field = new(step == 0 ? Int32() : field.Id + step, type);
        return true;
    }

    public List<T> Structs<T>(StructReader<T> read)
    {
        (int count, ThriftType type) = ListHeader();
        if (count > 0 && type != ThriftType.Struct)
            throw new InvalidDataException("its metadata has a list of the wrong type");
        var items = new List<T>();
        while (items.Count < count)
            items.Add(read(ref this));
        return items;
    }

    public void Skip(ThriftType type, int depth = 0)
    {
        if (depth > DeepestNesting)
            throw new InvalidDataException("its metadata is nested too deeply");
        switch (type)
        {
            case ThriftType.True or ThriftType.False:
                break;
            case ThriftType.Byte:
                Take(1);
                break;
            case ThriftType.Int16 or ThriftType.Int32 or ThriftType.Int64:
                Unsigned();
                break;
            case ThriftType.Double:
                Take(sizeof(double));
                break;
            case ThriftType.Uuid:
                Take(16);
                break;
            case ThriftType.Binary:
                Take((long)Unsigned());
                break;
            case ThriftType.List or ThriftType.Set:
                (int count, ThriftType item) = ListHeader();
                for (int i = 0; i < count; i++)
                    SkipItem(item, depth);
                break;
            case ThriftType.Map:
                SkipMap(depth);
                break;
            case ThriftType.Struct:
                for (ThriftField field = default; NextField(ref field);)
                    Skip(field.Type, depth + 1);
                break;
            default:
                throw new InvalidDataException("its metadata has a field of no known type");
        }
    }

    private (int Top, ThriftType Bottom) Nibbles()
    {
        byte both = Take(1)[0];
        return (both >> 4, (ThriftType)(both & 0x0F));
    }

    // The top four bits hold a count of up to 14; after 15 the count follows.
    private (int Count, ThriftType Item) ListHeader()
    {
        (int count, ThriftType item) = Nibbles();
        return (count < 15 ? count : Count(), item);
    }

    // Every item takes a byte at least.
    private int Count()
    {
        ulong count = Unsigned();
        return count <= (ulong)Rest.Length ? (int)count : throw new EndOfStreamException("a list is longer than its bytes");
    }

    private void SkipMap(int depth)
    {
        int count = Count();
        (int key, ThriftType value) = count == 0 ? default : Nibbles();
        for (int i = 0; i < count; i++)
        {
            SkipItem((ThriftType)key, depth);
            SkipItem(value, depth);
        }
    }

    // Unlike a boolean field, a boolean item has a byte of its own.
    private void SkipItem(ThriftType type, int depth) =>
        Skip(type is ThriftType.True or ThriftType.False ? ThriftType.Byte : type, depth + 1);
}
