using System.Data.Common;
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
        int columns = rows.FirstOrDefault()?.Length ?? 0;
        return Of([.. Enumerable.Range(0, columns).Select(i => Column([.. rows.Select(row => row[i])]))], rows.Length);
    }

    /// <summary>The batches of a fetch: DOUBLEs, after an INT in a cohort. It boxes no cell, so that millions fit.</summary>
    public static ArrowBatch[] OfFetched(DbDataReader reader, int rowsPerBatch)
    {
        var batches = new List<ArrowBatch>();
        int first = reader.GetName(0) == "s" ? 1 : 0;
        for (int rows = rowsPerBatch; rows == rowsPerBatch;)
        {
            var samples = new Int32Array.Builder();
            DoubleArray.Builder[] values = [.. Enumerable.Range(0, reader.FieldCount).Select(_ => new DoubleArray.Builder())];
            for (rows = 0; rows < rowsPerBatch && reader.Read(); rows++)
            {
                samples.Append(first == 1 ? reader.GetInt32(0) : 0);
                for (int column = first; column < values.Length; column++)
                    values[column].Append(reader.IsDBNull(column) ? null : reader.GetDouble(column));
            }

            IArrowArray[] columns = [.. values.Select(column => column.Build())];
            batches.Add(Of(first == 1 ? [samples.Build(), .. columns[1..]] : columns, rows));
        }

        return [.. batches];
    }

    private static ArrowBatch Of(IArrowArray[] columns, int rows)
    {
        var schema = new Schema(columns.Select((column, i) => new Field($"c{i}", column.Data.DataType, nullable: true)), null);
        using var bytes = new MemoryStream();
        using (var writer = new ArrowStreamWriter(bytes, schema, leaveOpen: true))
        using (var batch = new RecordBatch(schema, columns, rows))
        {
            writer.WriteRecordBatch(batch);
            writer.WriteEnd();
        }

        return new ArrowBatch { RowCount = rows, Data = ByteString.CopyFrom(bytes.GetBuffer(), 0, (int)bytes.Length) };
    }

    private static IArrowArray Column(object?[] cells) => cells.FirstOrDefault(cell => cell is not null) switch
    {
        long => cells.Aggregate(new Int64Array.Builder(), (array, cell) => array.Append((long?)cell)).Build(),
        double => cells.Aggregate(new DoubleArray.Builder(), (array, cell) => array.Append((double?)cell)).Build(),
        bool => cells.Aggregate(new BooleanArray.Builder(), (array, cell) => array.NullableAppend((bool?)cell)).Build(),
        _ => cells.Aggregate(new StringArray.Builder(), (array, cell) => array.Append((string?)cell)).Build(),
    };
}
