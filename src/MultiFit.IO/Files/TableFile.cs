using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Paths;

namespace MultiFit.IO.Files;

/// <summary>One file whose header has been read. A new format is a subclass, and a line in FileOpener.</summary>
internal abstract class TableFile(InputFile input) : IDisposable
{
    private PartitionValue?[] partitionOf = [];

    public InputFile Input => input;

    /// <summary>The file's own columns, then those that its folders add.</summary>
    public IReadOnlyList<SourceColumn> Columns { get; private set; } = [];

    /// <summary>The rows, where the format states them.</summary>
    public virtual long? Rows => null;

    /// <summary>The format and what was guessed about it, in words.</summary>
    public abstract string Description { get; }

    /// <summary>
    /// The file in pieces, in order. Only the <paramref name="wanted"/> columns of its blocks may be asked for.
    /// </summary>
    public IEnumerable<Piece> Pieces(int[] wanted, CancellationToken cancellation)
    {
        foreach (Piece piece in OwnPieces(Array.FindAll(wanted, column => partitionOf[column] is null), cancellation))
        {
            yield return piece with { Read = () => WithPartitions(piece.Read()) };
        }
    }

    /// <summary>What the user should know about these columns of the file, once it has been read.</summary>
    public virtual IEnumerable<string> Warnings(int[] scanned) => [];

    public virtual void Dispose()
    {
    }

    protected abstract IEnumerable<Piece> OwnPieces(int[] wanted, CancellationToken cancellation);

    protected void Declare(IEnumerable<SourceColumn> own)
    {
        List<(SourceColumn Column, PartitionValue? Folder)> all = PartitionColumns.Of(own, input);
        (Columns, partitionOf) = (all.ConvertAll(each => each.Column), [.. all.Select(each => each.Folder)]);
    }

    private RowBlock WithPartitions(RowBlock block)
    {
        return block with { Column = CellsOf };

        Cells CellsOf(int column) =>
            partitionOf[column] is { } folder ? new PartitionCells(folder, input.Path) : block.Column(column);
    }
}
