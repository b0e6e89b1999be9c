using Google.Protobuf;
using MultiFit.Spark.Connect;
using MultiFit.Spark.Connect.Protocol;

namespace MultiFit.Spark.Tests.Connect;

public sealed class ReplyParserTests
{
    [Theory]
    [InlineData(null)]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(70_000)]
    public void A_reply_is_read_as_the_generated_parser_reads_it_whatever_the_order_of_its_fields(int? batchBytes)
    {
        byte[] data = new byte[batchBytes ?? 0];
        new Random(1).NextBytes(data);
        ArrowBatch? batch = batchBytes is null ? null : new ArrowBatch { RowCount = 7, Data = ByteString.CopyFrom(data) };
        byte[] unknownField = [0x22, 2, 0x12, 0];
        byte[] bytes =
        [
            .. new ExecutePlanResponse { ResponseId = "before" }.ToByteArray(),
            .. unknownField,
            .. new ExecutePlanResponse { SessionId = "s", ArrowBatch = batch, ServerSideSessionId = "after" }.ToByteArray(),
        ];

        ExecutePlanResponse reply = ReplyParser.Parse(new ArraySegment<byte>([9, 9, .. bytes, 9], 2, bytes.Length));

        Assert.Equal(ExecutePlanResponse.Parser.ParseFrom(bytes), reply);
    }

    [Fact]
    public void A_reply_that_ends_within_its_batch_is_refused()
    {
        var whole = new ExecutePlanResponse { ArrowBatch = new ArrowBatch { Data = ByteString.CopyFrom(new byte[100]) } };
        byte[] bytes = whole.ToByteArray();

        Assert.Throws<InvalidDataException>(() => ReplyParser.Parse(new ArraySegment<byte>(bytes, 0, bytes.Length - 1)));
    }
}
