using System.Numerics;
using System.Runtime.CompilerServices;
using Apache.Arrow;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Connect;

/// <summary>Hands the columns of Arrow's batches to a receiver as doubles. Those that are so already are not copied.</summary>
internal sealed class ArrowColumns(ColumnReceiver receive)
{
    private double[] buffer = [];

    public void Deliver(RecordBatch batch)
    {
        for (int column = 0; batch.Length > 0 && column < batch.ColumnCount; column++)
            receive(column, Doubles(batch.Column(column)));
    }

    private ReadOnlySpan<double> Doubles(IArrowArray column) => column switch
    {
        DoubleArray { NullCount: 0 } whole => whole.Values,
        DoubleArray doubles => Converted(doubles),
        Int32Array ints => Converted(ints),
        Int64Array longs => Converted(longs),
        _ => throw new EngineException($"Spark sent a column of {column.Data.DataType.Name} where numbers were asked for."),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<double> Converted<T>(PrimitiveArray<T> column)
        where T : struct, INumber<T>
    {
        if (buffer.Length < column.Length)
            buffer = new double[column.Length];
        ReadOnlySpan<T> values = column.Values;
        bool hasNulls = column.NullCount > 0;
        for (int row = 0; row < values.Length; row++)
            buffer[row] = hasNulls && column.IsNull(row) ? double.NaN : double.CreateChecked(values[row]);
        return buffer.AsSpan(0, values.Length);
    }
}
