using System.Buffers;
using Google.Protobuf;
using Grpc.Core;
using MultiFit.Spark.Connect.Protocol;

namespace MultiFit.Spark.Connect;

/// <summary>
/// Parses one stream's replies through one buffer, in which a reply's batch stays until the next reply is read. The generated
/// parser would copy each batch to a large array of its own, and those pile up to the size of all the rows.
/// </summary>
internal sealed class ReplyParser
{
    private static readonly uint BatchTag =
        WireFormat.MakeTag(ExecutePlanResponse.ArrowBatchFieldNumber, WireFormat.WireType.LengthDelimited);

    private static readonly uint DataTag = WireFormat.MakeTag(ArrowBatch.DataFieldNumber, WireFormat.WireType.LengthDelimited);

    private byte[] buffer = [];

    public ExecutePlanResponse Parse(DeserializationContext context)
    {
        if (buffer.Length < context.PayloadLength)
            buffer = new byte[context.PayloadLength];
        context.PayloadAsReadOnlySequence().CopyTo(buffer);
        return Parse(new ArraySegment<byte>(buffer, 0, context.PayloadLength));
    }

    public static ExecutePlanResponse Parse(ArraySegment<byte> bytes)
    {
        var reply = new ExecutePlanResponse();
        if (MergeAllBut(BatchTag, reply, bytes) is not { } batch)
            return reply;
        reply.ArrowBatch ??= new ArrowBatch();
        if (MergeAllBut(DataTag, reply.ArrowBatch, batch) is { } data)
            reply.ArrowBatch.Data = UnsafeByteOperations.UnsafeWrap(data);
        return reply;
    }

    // A message is its fields one after another, so those before a field and those after it are messages too. Gives the field's
    // content, or null if there is no such field.
    private static ArraySegment<byte>? MergeAllBut(uint tag, IMessage message, ArraySegment<byte> bytes)
    {
        using var input = new CodedInputStream(bytes.Array, bytes.Offset, bytes.Count);
        int Position() => (int)input.Position - bytes.Offset;
        for (int start = 0; !input.IsAtEnd; start = Position())
        {
            if (input.ReadTag() != tag)
            {
                input.SkipLastField();
                continue;
            }

            int length = input.ReadLength();
            if (length < 0 || length > bytes.Count - Position())
                throw new InvalidDataException("A reply ends within one of its fields.");
            message.MergeFrom(bytes[..start].AsSpan());
            message.MergeFrom(bytes[(Position() + length)..].AsSpan());
            return bytes.Slice(Position(), length);
        }

        message.MergeFrom(bytes.AsSpan());
        return null;
    }
}
