using Apache.Arrow;
using Apache.Arrow.Ipc;
using MultiFit.Spark.Connect.Protocol;

namespace MultiFit.Spark.Connect;

/// <summary>Opens a reply, which holds a whole Arrow stream, and checks it against the number of rows that it states.</summary>
internal static class ArrowReplies
{
    public static void Read(ArrowBatch reply, Action<RecordBatch> receive)
    {
        long rows = 0;
        using var reader = new ArrowStreamReader(reply.Data.Memory);
        while (Next(reader) is { } batch)
        {
            rows += batch.Length;
            using (batch)
                receive(batch);
        }

        if (rows != reply.RowCount)
            throw new EngineException($"Spark sent a batch of {rows} rows that should have had {reply.RowCount}.");
    }

    private static RecordBatch? Next(ArrowStreamReader reader)
    {
        try
        {
            return reader.ReadNextRecordBatch();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new EngineException("Spark sent a batch of rows that is not valid Arrow data.", error);
        }
    }
}
