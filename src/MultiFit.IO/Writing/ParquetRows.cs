using Parquet;
using Parquet.Schema;

namespace MultiFit.IO.Writing;

/// <summary>Writes a table as Parquet, every column nullable.</summary>
internal static class ParquetRows
{
    private const int RowsPerGroup = 100_000;

    public static void Write(RowSet table, Stream stream, CancellationToken cancellation) =>
        WriteAsync(table, stream, cancellation).GetAwaiter().GetResult();

    private static async Task WriteAsync(RowSet table, Stream stream, CancellationToken cancellation)
    {
        ColumnBuffer[] columns = [.. table.Fields.Select(field => field.Type switch
        {
            FieldType.Whole => new ValueBuffer<long>(field.Name),
            FieldType.Real => new ValueBuffer<double>(field.Name),
            FieldType.Flag => new ValueBuffer<bool>(field.Name),
            _ => (ColumnBuffer)new TextBuffer(field.Name),
        })];
        var schema = new ParquetSchema([.. columns.Select(column => column.Field)]);
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(schema, stream, cancellationToken: cancellation);

        int buffered = 0;
        foreach (object?[] row in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < row.Length; i++)
                columns[i].Add(row[i]);
            if (++buffered == RowsPerGroup)
                await FlushAsync();
        }

        if (buffered > 0)
            await FlushAsync();

        async Task FlushAsync()
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach (ColumnBuffer column in columns)
                await column.FlushAsync(group);
            buffered = 0;
        }
    }

    private abstract class ColumnBuffer(DataField field)
    {
        public DataField Field { get; } = field;

        public abstract void Add(object? cell);

        public abstract Task FlushAsync(ParquetRowGroupWriter group);
    }

    private sealed class ValueBuffer<T>(string name) : ColumnBuffer(new DataField<T?>(name))
        where T : struct
    {
        private readonly List<T?> cells = [];

        public override void Add(object? cell) => cells.Add((T?)cell);

        public override async Task FlushAsync(ParquetRowGroupWriter group)
        {
            await group.WriteAsync<T>(Field, cells.ToArray().AsMemory());
            cells.Clear();
        }
    }

    private sealed class TextBuffer(string name) : ColumnBuffer(new DataField<string>(name, nullable: true))
    {
        private readonly List<string?> cells = [];

        public override void Add(object? cell) => cells.Add((string?)cell);

        public override async Task FlushAsync(ParquetRowGroupWriter group)
        {
            await group.WriteAsync(Field, cells);
            cells.Clear();
        }
    }
}
