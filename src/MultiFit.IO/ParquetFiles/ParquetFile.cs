using System.Buffers.Binary;
using MultiFit.IO.Files;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Paths;
using Parquet;
using Parquet.Meta;

namespace MultiFit.IO.ParquetFiles;

/// <summary>
/// A Parquet file. Parquet.Net reads its footer, and the pages are decoded here: that library's column reader ignores a failure to unpack
/// LZ4, misreads run-length booleans, rounds decimals and timestamps, and copies each page several times.
/// </summary>
internal sealed class ParquetFile : TableFile
{
    /// <summary>With a column's name after it, the key under which convert keeps that channel's other name.</summary>
    public const string AliasKey = "multifit.alias.";

    private readonly ByteSource bytes;
    private readonly List<ParquetColumn> columns;
    private readonly List<RowGroup> groups;

    public ParquetFile(InputFile input, ByteSource bytes)
        : base(input)
    {
        this.bytes = bytes;
        try
        {
            FileMetaData footer = ReadFooter();
            columns = ParquetColumn.AllOf(footer.Schema);
            groups = footer.RowGroups.FindAll(group => group.NumRows != 0);
            groups.ForEach(Check);
            Rows = groups.Sum(group => group.NumRows);

            // Some writers leave the total at zero.
            if (footer.NumRows != Rows && footer.NumRows != 0)
                throw new InvalidDataException($"it claims {footer.NumRows:N0} rows, and its row groups {Rows:N0}");
            ILookup<string, string?> notes = (footer.KeyValueMetadata ?? []).ToLookup(note => note.Key, note => note.Value);
            Declare(columns.Select(column => column.Source with { Alias = notes[AliasKey + column.Source.Name].FirstOrDefault() }));
        }
        catch (Exception error) when (IsDamage(error) || error is OutOfMemoryException)
        {
            throw Refusal(input.Path, error);
        }
    }

    public override long? Rows { get; }

    public override string Description => $"Parquet, {groups.Count:N0} row group{(groups.Count == 1 ? "" : "s")}";

    /// <summary>Whether an exception from decoding comes of the bytes. A false length or index shows as an access out of range.</summary>
    public static bool IsDamage(Exception error) =>
        error is InvalidDataException or EndOfStreamException or NotSupportedException or ArgumentException
            or IndexOutOfRangeException or OverflowException or InvalidOperationException or NullReferenceException
            or Parquet.Meta.Proto.ThriftProtocolException;

    public static InputException Refusal(string place, Exception error) => error switch
    {
        NotSupportedException =>
            new($"{place}: this Parquet file uses {error.Message}, which is not supported. Write it again without that.", error),
        InvalidDataException => new($"{place}: the Parquet file is damaged: {error.Message.TrimEnd('.')}.", error),
        _ => new($"{place}: the Parquet file is damaged: its lengths and counts do not fit its bytes.", error),
    };

    protected override IEnumerable<Piece> OwnPieces(int[] wanted, CancellationToken cancellation)
    {
        double rowsSoFar = 0;
        foreach (RowGroup group in groups)
        {
            rowsSoFar += group.NumRows;
            int count = (int)group.NumRows;
            yield return new(count, rowsSoFar / Rows!.Value, () =>
                new(count, index => new ChunkCells(columns[index], group.Columns[columns[index].Leaf], bytes, Input.Path, cancellation)));
        }
    }

    private FileMetaData ReadFooter()
    {
        Span<byte> tail = stackalloc byte[8];
        if (bytes.Length >= 12)
            bytes.Read(bytes.Length - tail.Length, tail);
        if (!tail.EndsWith("PAR1"u8))
        {
            throw tail.EndsWith("PARE"u8)
                ? new NotSupportedException("encryption")
                : new InvalidDataException("it has no footer, so it was cut short or is still being written");
        }

        int length = BinaryPrimitives.ReadInt32LittleEndian(tail);
        if (length <= 0 || length > bytes.Length - 12)
            throw new InvalidDataException("its footer claims to be longer than the file");

        // Parquet.Net allocates whatever a length claims, so the footer's structure is walked first.
        byte[] image = [.. "PAR1"u8, .. new byte[length], .. tail];
        bytes.Read(bytes.Length - tail.Length - length, image.AsSpan(4, length));
        new ThriftCursor(image.AsSpan(4, length)).Skip(ThriftCursor.Struct);
        try
        {
            return ParquetReader.CreateAsync(new MemoryStream(image)).GetAwaiter().GetResult().Metadata!;
        }
        catch (IOException error)
        {
            throw new InvalidDataException("its footer cannot be read", error);
        }
    }

    private void Check(RowGroup group)
    {
        if (group.NumRows < 0 || group.NumRows > Array.MaxLength)
            throw new InvalidDataException($"a row group claims {group.NumRows:N0} rows");
        foreach (ParquetColumn column in columns.Where(column => column.Source.Type != SourceType.Unsupported))
        {
            if (group.Columns[column.Leaf].MetaData is { } meta && (meta.NumValues != group.NumRows || meta.Type != column.Physical))
                throw new InvalidDataException($"column '{column.Source.Name}' does not match its row group of {group.NumRows:N0} rows");
        }
    }
}
