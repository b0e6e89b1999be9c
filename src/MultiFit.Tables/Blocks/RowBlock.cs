namespace MultiFit.Tables.Blocks;

/// <summary>Consecutive rows of one file. Its columns may be read at the same time.</summary>
internal sealed record RowBlock(int Count, Func<int, Cells> Column, IDisposable? Storage = null) : IDisposable
{
    public void Dispose() => Storage?.Dispose();
}

/// <summary>A part of a file that any thread can read.</summary>
/// <param name="Rows">Its rows; no fewer, if the file does not state its own.</param>
/// <param name="ShareOfFile">The share of the file that lies before its end.</param>
/// <param name="Read">Reads it, once.</param>
internal sealed record Piece(int Rows, double ShareOfFile, Func<RowBlock> Read);
