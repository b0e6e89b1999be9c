using Apache.Arrow;

namespace MultiFit.Spark.Connect;

/// <summary>Turns Arrow's batches into rows.</summary>
internal static class ArrowRows
{
    public static void Append(RecordBatch batch, List<object?[]> rows)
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
