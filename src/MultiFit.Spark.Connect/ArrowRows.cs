using Apache.Arrow;
using Apache.Arrow.Ipc;
using MultiFit.Spark.Connect.Protocol;

namespace MultiFit.Spark.Connect;

/// <summary>Turns a reply's Arrow stream into rows.</summary>
internal static class ArrowRows
{
    public static void Append(ArrowBatch reply, List<object?[]> rows)
    {
        int before = rows.Count;
        try
        {
            using var reader = new ArrowStreamReader(reply.Data.Memory);
            while (reader.ReadNextRecordBatch() is { } batch)
            {
                using (batch)
                    Append(batch, rows);
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new EngineException("Spark sent a batch of rows that is not valid Arrow data.", error);
        }

        if (rows.Count - before != reply.RowCount)
            throw new EngineException($"Spark sent a batch of {rows.Count - before} rows that should have had {reply.RowCount}.");
    }

    private static void Append(RecordBatch batch, List<object?[]> rows)
    {
        IArrowArray[] columns = [.. batch.Arrays];
        for (int row = 0; row < batch.Length; row++)
        {
            object?[] cells = new object?[columns.Length];
            for (int column = 0; column < cells.Length; column++)
                cells[column] = Cell(columns[column], row);
            rows.Add(cells);
        }
    }

    // Other types come only from commands such as DESCRIBE HISTORY, in columns that nobody reads.
    private static object? Cell(IArrowArray column, int row) => column switch
    {
        Int64Array longs => longs.GetValue(row),
        Int32Array ints => (long?)ints.GetValue(row),
        DoubleArray doubles => doubles.GetValue(row),
        BooleanArray flags => flags.GetValue(row),
        StringArray texts => texts.GetString(row),
        LargeStringArray texts => texts.GetString(row),
        _ => null,
    };
}
