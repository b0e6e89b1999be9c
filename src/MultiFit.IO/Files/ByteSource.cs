using MultiFit.Tables.Paths;

namespace MultiFit.IO.Files;

/// <summary>
/// A binary file's bytes, to be read at any place by any thread. It holds no file open. Those of a pipe or a gzip file are in
/// memory.
/// </summary>
internal sealed class ByteSource
{
    private readonly string path;
    private readonly byte[]? memory;
    private readonly FileStamp? stamp;

    public ByteSource(InputFile input, ContentStream stream, CancellationToken cancellation)
    {
        path = input.Path;
        if (stream is { IsPipe: false, IsCompressed: false, Stamp: { } opened })
        {
            (stamp, Length) = (opened, opened.Length);
            return;
        }

        memory = new byte[1 << 16];
        for (int count; (count = stream.Read(memory.AsSpan((int)Length, (int)Math.Min(1 << 20, memory.Length - Length)))) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            Length += count;
            if (Length == Array.MaxLength)
            {
                throw new InputException(
                    $"{path} holds over 2 GB, the limit for Parquet and FCS that is piped or in gzip. "
                    + "Save it as a plain file first.");
            }

            if (Length == memory.Length)
                Array.Resize(ref memory, (int)Math.Min(Array.MaxLength, 2 * Length));
        }
    }

    public long Length { get; }

    /// <summary>Whoever reads from the stream calls <see cref="CheckUnchanged"/> afterwards.</summary>
    public Stream Open() =>
        memory is null ? ContentStream.OpenFile(path) : new MemoryStream(memory, 0, (int)Length, writable: false);

    public void Read(long offset, Span<byte> bytes)
    {
        using Stream stream = Open();
        stream.Position = offset;
        int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        CheckUnchanged();
        if (count < bytes.Length)
            throw new InputException($"{path} is shorter than its file system says.");
    }

    public void CheckUnchanged() => stamp?.Check(path);
}
