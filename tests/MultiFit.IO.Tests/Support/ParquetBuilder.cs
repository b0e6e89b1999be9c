namespace MultiFit.IO.Tests;

/// <summary>
/// Makes Parquet files as odd writers do: two optional INT32 columns, a and b, alike, in one version 2 page each.
/// </summary>
internal sealed record ParquetBuilder(params int?[] Values)
{
    private const byte False = 2, Int32 = 5, Int64 = 6, Binary = 8, List = 9, Struct = 12, Stop = 0;

    /// <summary>More Thrift fields for each column's schema element, its metadata, and the footer.</summary>
    public byte[] InSchema { get; init; } = [];

    public byte[] InChunk { get; init; } = [];

    public byte[] InFooter { get; init; } = [];

    public byte[] Repetitions { get; init; } = [];

    /// <summary>A field with its id written out, so that fields may come in any order.</summary>
    public static byte[] Field(int id, byte type, params byte[] value) => [type, .. Signed(id), .. value];

    public static byte[] Number(int id, int value) => Field(id, Int32, Signed(value));

    public string Save(string path)
    {
        byte[] definitions = [.. Values.SelectMany(value => (byte[])[2, value is null ? (byte)0 : (byte)1])];
        byte[] body = [.. Repetitions, .. definitions, .. Values.OfType<int>().SelectMany(BitConverter.GetBytes)];
        byte[] details = Fields(
            Number(1, Values.Length), Number(4, 0), Number(5, definitions.Length), Number(6, Repetitions.Length),
                Field(7, False));
        byte[] header = Fields(Number(1, 3), Number(2, body.Length), Number(3, body.Length), Field(8, Struct, details));
        int size = header.Length + body.Length;

        byte[] place = Fields(Number(1, 1), Long(5, Values.Length), Long(6, size), Long(7, size), Long(9, 4), InChunk);
        byte[] chunk = Fields(Field(3, Struct, place));
        byte[] group = Fields(Structs(1, chunk, chunk), Long(3, Values.Length));
        byte[] schema = Structs(2, Fields(Name('r'), Number(5, 2)), Column('a'), Column('b'));
        byte[] footer = Fields(schema, Long(3, Values.Length), Structs(4, group), InFooter);
        byte[] tail = [.. BitConverter.GetBytes(footer.Length), .. "PAR1"u8];
        File.WriteAllBytes(path, [.. "PAR1"u8, .. header, .. body, .. footer, .. tail]);
        return path;

        byte[] Column(char name) => Fields(Number(1, 1), Number(3, 1), Name(name), InSchema);
    }

    private static byte[] Long(int id, int value) => Field(id, Int64, Signed(value));

    private static byte[] Name(char letter) => Field(4, Binary, 1, (byte)letter);

    private static byte[] Fields(params byte[][] fields) => [.. fields.SelectMany(field => field), Stop];

    private static byte[] Structs(int id, params byte[][] items) =>
        Field(id, List, [(byte)((items.Length << 4) | Struct), .. items.SelectMany(item => item)]);

    private static byte[] Signed(int value)
    {
        var bytes = new MemoryStream();
        new BinaryWriter(bytes).Write7BitEncodedInt((value << 1) ^ (value >> 31));
        return bytes.ToArray();
    }
}
