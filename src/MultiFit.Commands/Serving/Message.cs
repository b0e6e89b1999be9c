using System.Buffers;
using System.Buffers.Binary;
using System.Text.Json;
using MultiFit.Tables.Blocks;

namespace MultiFit.Commands.Serving;

/// <summary>
/// One message to or from the Python client, as docs/python-protocol.md describes it.
/// <code>
/// "MFP1" | the head's length, 4 bytes | the head: JSON whose "sizes" are those of the buffers | the buffers
/// </code>
/// </summary>
internal sealed class Message(JsonElement head, IReadOnlyList<Rented<byte>> buffers) : IDisposable
{
    private const int PrefixLength = 8;

    public JsonElement Head => head;

    public IReadOnlyList<Rented<byte>> Buffers => buffers;

    public string Kind => Text("kind");

    private static ReadOnlySpan<byte> Mark => "MFP1"u8;

    /// <exception cref="EndOfStreamException">The stream ended, between messages or inside one.</exception>
    /// <exception cref="InvalidDataException">What it holds is not a message.</exception>
    public static Message Read(Stream input)
    {
        Span<byte> prefix = stackalloc byte[PrefixLength];
        input.ReadExactly(prefix);
        int headLength = BinaryPrimitives.ReadInt32LittleEndian(prefix[Mark.Length..]);
        if (!prefix.StartsWith(Mark) || headLength < 0)
            throw new InvalidDataException("Standard input does not hold messages of the Python client of this version.");

        using Rented<byte> text = ReadBuffer(input, headLength);
        var head = JsonElement.Parse(text.Span);
        List<Rented<byte>> buffers = [];
        foreach (JsonElement size in head.GetProperty("sizes").EnumerateArray())
            buffers.Add(ReadBuffer(input, size.GetInt32()));
        return new Message(head, buffers);
    }

    public static void Write(
        Stream output, string kind, Action<Utf8JsonWriter> writeFields, IReadOnlyList<ReadOnlyMemory<byte>> buffers)
    {
        var head = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(head))
        {
            json.WriteStartObject();
            json.WriteString("kind", kind);
            writeFields(json);
            json.WriteStartArray("sizes");
            foreach (ReadOnlyMemory<byte> buffer in buffers)
                json.WriteNumberValue(buffer.Length);
            json.WriteEndArray();
            json.WriteEndObject();
        }

        Span<byte> prefix = stackalloc byte[PrefixLength];
        Mark.CopyTo(prefix);
        BinaryPrimitives.WriteInt32LittleEndian(prefix[Mark.Length..], head.WrittenCount);
        output.Write(prefix);
        output.Write(head.WrittenSpan);
        foreach (ReadOnlyMemory<byte> buffer in buffers)
            output.Write(buffer.Span);
        output.Flush();
    }

    public static string[] TextsOf(JsonElement list) => [.. list.EnumerateArray().Select(text => text.GetString()!)];

    public static void WriteTexts(Utf8JsonWriter json, string field, IEnumerable<string> texts)
    {
        json.WriteStartArray(field);
        foreach (string text in texts)
            json.WriteStringValue(text);
        json.WriteEndArray();
    }

    public string Text(string field) => head.GetProperty(field).GetString()!;

    public bool Has(string field) => head.TryGetProperty(field, out JsonElement value) && value.ValueKind != JsonValueKind.False;

    public void Dispose()
    {
        foreach (Rented<byte> buffer in buffers)
            buffer.Dispose();
    }

    private static Rented<byte> ReadBuffer(Stream input, int length)
    {
        var buffer = new Rented<byte>(length);
        input.ReadExactly(buffer.Span);
        return buffer;
    }
}
