using MultiFit.IO.Files;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Paths;
using MultiFit.Text;

namespace MultiFit.IO.ParquetFiles;

/// <summary>
/// A Parquet file, decoded here from footer to pages. Parquet.Net's reader refuses footers that other programs read, ignores a
/// failure to unpack LZ4, misreads run-length booleans, rounds decimals and timestamps, and copies each page several times.
/// </summary>
internal sealed class ParquetFile : TableFile
{
    /// <summary>With a column's name after it, the key under which convert keeps that channel's other name.</summary>
    public const string AliasKey = "multifit.alias.";

    private readonly ByteSource bytes;
    private readonly List<ParquetColumn> columns;
    private readonly List<RowGroup> groups;
    private readonly long claimedRows, rows;

    public ParquetFile(InputFile input, ByteSource bytes)
        : base(input)
    {
        this.bytes = bytes;
        try
        {
            var footer = Footer.Read(bytes);
            columns = ParquetColumn.AllOf(footer.Schema);
            groups = footer.Groups.FindAll(group => group.Rows != 0);
            (claimedRows, rows) = (footer.Rows, groups.Sum(group => group.Rows));
            Dictionary<string, string?> notes = [];
            foreach ((string key, string? value) in footer.Notes)
                notes.TryAdd(key, value);
            Declare(columns.Select(each => each.Source with { Alias = notes.GetValueOrDefault(AliasKey + each.Source.Name) }));
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw Refusal(input.Path, error);
        }
    }

    public override long? Rows => rows;

    public override string Description => $"Parquet, {ValueText.Count(groups.Count, "row group")}";

    /// <summary>
    /// Whether decoding threw this on purpose, having checked the bytes. Any other exception is a fault of ours.
    /// </summary>
    public static bool IsRefusal(Exception error) =>
        error is InvalidDataException or EndOfStreamException or NotSupportedException;

    public static InputException Refusal(string place, Exception error) => error is NotSupportedException
        ? new($"{place}: this Parquet file uses {error.Message}, which is not supported. Write it again without that.", error)
        : new($"{place}: the Parquet file is damaged: {error.Message.TrimEnd('.')}.", error);

    public override IEnumerable<string> Warnings(int[] scanned)
    {
        // Some writers leave the total at zero.
        if (claimedRows != rows && claimedRows != 0)
            yield return $"{Input.Path} claims {claimedRows:N0} rows, but its row groups hold {rows:N0}, and those were read.";
    }

    protected override IEnumerable<Piece> OwnPieces(int[] wanted, CancellationToken cancellation)
    {
        // Memory is set aside by the groups' counts, so all are checked first.
        foreach (RowGroup group in groups)
            Array.ForEach(wanted, column => Check(group, columns[column]));
        double rowsSoFar = 0;
        foreach (RowGroup group in groups)
        {
            rowsSoFar += group.Rows;
            int count = (int)group.Rows;
            yield return new(count, rowsSoFar / rows, () => new(count, index => CellsOf(group, columns[index])));
        }

        ChunkCells CellsOf(RowGroup group, ParquetColumn column) =>
            new(column, group.Chunks[column.Leaf], bytes, Input.Path, cancellation);
    }

    private void Check(RowGroup group, ParquetColumn column)
    {
        string place = $"{Input.Path}, column '{column.Source.Name}'";
        ColumnChunk? chunk = group.Chunks.ElementAtOrDefault(column.Leaf);
        if (chunk?.Obstacle is { } feature)
            throw Refusal(place, new NotSupportedException(feature));
        if (chunk is null || chunk.Count != group.Rows || chunk.Type != column.Physical)
            throw Refusal(place, new InvalidDataException($"it does not match its row group of {group.Rows:N0} rows"));
    }
}
