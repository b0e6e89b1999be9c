using System.Runtime.InteropServices;
using System.Text.Json;

namespace MultiFit.Commands.Serving;

/// <summary>What a block stores: little-endian numbers of so many bytes, or 4-byte places in a list of labels.</summary>
internal enum BlockEncoding
{
    F8,
    F4,
    I8,
    U8,
    Labels,
}

/// <summary>Consecutive values of one column, as they cross to or from the Python client.</summary>
/// <param name="Encoding">What <paramref name="Bytes"/> holds.</param>
/// <param name="Bytes">The values. A missing label's place is −1.</param>
/// <param name="Missing">A byte for each row, not 0 where it is missing; or nothing, if none is.</param>
internal sealed record Block(BlockEncoding Encoding, ReadOnlyMemory<byte> Bytes, ReadOnlyMemory<byte> Missing)
{
    /// <summary>An integer stands for itself divided by ten to this power.</summary>
    public int Scale { get; init; }

    public IReadOnlyList<string> Labels { get; init; } = [];

    /// <summary>The blocks of a message, which last as long as it does. Each is checked to hold all the message's rows.</summary>
    public static List<Block> AllOf(Message message)
    {
        long rows = message.Head.GetProperty("rows").GetInt32();
        List<Block> blocks = [];
        foreach (JsonElement head in message.Head.GetProperty("blocks").EnumerateArray())
        {
            var encoding = Enum.Parse<BlockEncoding>(head.GetProperty("encoding").GetString()!, ignoreCase: true);
            var block = new Block(encoding, BufferAt(2 * blocks.Count), BufferAt((2 * blocks.Count) + 1))
            {
                Scale = head.GetProperty("scale").GetInt32(),
                Labels = Message.TextsOf(head.GetProperty("labels")),
            };
            int width = encoding is BlockEncoding.F4 or BlockEncoding.Labels ? 4 : 8;
            if (block.Bytes.Length != rows * width || (!block.Missing.IsEmpty && block.Missing.Length != rows))
                throw CutShort();
            blocks.Add(block);
        }

        return blocks;

        ReadOnlyMemory<byte> BufferAt(int place) => message.Buffers[place].Array.AsMemory(0, message.Buffers[place].Span.Length);
    }

    /// <summary>Writes the fields of a message's head that <see cref="AllOf"/> reads.</summary>
    public static void Describe(Utf8JsonWriter json, int rows, IEnumerable<Block> blocks)
    {
        json.WriteNumber("rows", rows);
        json.WriteStartArray("blocks");
        foreach (Block block in blocks)
        {
            json.WriteStartObject();
            json.WriteString("encoding", block.Encoding.ToString().ToLowerInvariant());
            json.WriteNumber("scale", block.Scale);
            Message.WriteTexts(json, "labels", block.Labels);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static EngineException CutShort() => new("A result from Python was cut short: it holds fewer rows than it should.");

    public ReadOnlySpan<T> Values<T>()
        where T : struct => MemoryMarshal.Cast<byte, T>(Bytes.Span);

    public bool IsMissing(int row) => !Missing.IsEmpty && Missing.Span[row] != 0;

    /// <summary>Writes floating-point values as doubles, with NaN for a missing one.</summary>
    public void CopyTo(Span<double> values)
    {
        if (Encoding == BlockEncoding.F8)
        {
            Values<double>().CopyTo(values);
        }
        else
        {
            ReadOnlySpan<float> floats = Values<float>();
            for (int row = 0; row < floats.Length; row++)
                values[row] = floats[row];
        }

        ReadOnlySpan<byte> missing = Missing.Span;
        for (int row = 0; row < missing.Length; row++)
            values[row] = missing[row] == 0 ? values[row] : double.NaN;
    }
}
