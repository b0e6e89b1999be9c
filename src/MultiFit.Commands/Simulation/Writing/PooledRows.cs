using System.Buffers;
using MultiFit.Commands.Simulation.Scenarios;

namespace MultiFit.Commands.Simulation.Writing;

/// <summary>A block's rows in borrowed arrays, so that memory stays flat however many rows are written.</summary>
internal sealed class PooledRows : IDisposable
{
    public PooledRows(SimulatedTable table, RowRange block)
    {
        Count = (int)block.Count;
        Columns = [.. table.Scenario.Columns.Select(_ => ArrayPool<double>.Shared.Rent(Count))];
        table.Fill(block, Columns);
    }

    public int Count { get; }

    /// <summary>X then Y. The arrays may be longer than <see cref="Count"/>.</summary>
    public double[][] Columns { get; }

    public void Dispose()
    {
        foreach (double[] column in Columns)
            ArrayPool<double>.Shared.Return(column);
    }
}
