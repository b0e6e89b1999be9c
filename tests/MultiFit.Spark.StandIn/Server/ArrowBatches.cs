using Apache.Arrow;
using Apache.Arrow.Ipc;
using Google.Protobuf;
using MultiFit.Spark.Connect.Protocol;

namespace MultiFit.Spark.StandIn;

/// <summary>Writes rows as Spark Connect sends them: each batch a whole Arrow stream.</summary>
internal static class ArrowBatches
{
    public static ArrowBatch Of(object?[][] rows)
    {
        IArrowArray[] columns = [.. Enumerable.Range(0, rows.FirstOrDefault()?.Length ?? 0).Select(i => Column([.. rows.Select(row => row[i])]))];
        var schema = new Schema(columns.Select((column, i) => new Field($"c{i}", column.Data.DataType, nullable: true)), null);
        using var bytes = new MemoryStream();
        using (var writer = new ArrowStreamWriter(bytes, schema, leaveOpen: true))
        using (var batch = new RecordBatch(schema, columns, rows.Length))
        {
            writer.WriteRecordBatch(batch);
            writer.WriteEnd();
        }

        return new ArrowBatch { RowCount = rows.Length, Data = ByteString.CopyFrom(bytes.ToArray()) };
    }

    private static IArrowArray Column(object?[] cells) => cells.FirstOrDefault(cell => cell is not null) switch
    {
        long => cells.Aggregate(new Int64Array.Builder(), (array, cell) => array.Append((long?)cell)).Build(),
        double => cells.Aggregate(new DoubleArray.Builder(), (array, cell) => array.Append((double?)cell)).Build(),
        bool => cells.Aggregate(new BooleanArray.Builder(), (array, cell) => array.NullableAppend((bool?)cell)).Build(),
        _ => cells.Aggregate(new StringArray.Builder(), (array, cell) => array.Append((string?)cell)).Build(),
    };
}
