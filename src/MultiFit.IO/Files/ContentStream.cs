using System.IO.Compression;
using MultiFit.Tables.Paths;

namespace MultiFit.IO.Files;

/// <summary>The bytes of a file or pipe, unpacked if they are gzip, with the first of them on view.</summary>
internal sealed class ContentStream : ForwardStream
{
    private const int HeadLength = 512;

    private readonly InputFile input;
    private readonly FileStream? file;
    private readonly byte[] head = new byte[HeadLength];
    private readonly int headLength;
    private int headRead;

    private ContentStream(Stream inner, InputFile input, FileStream? file)
        : base(inner)
    {
        (this.input, this.file) = (input, file);
        headLength = ReadInner(head, HeadLength);
    }

    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    public bool IsPipe => file is null;

    public bool IsCompressed { get; private init; }

    public double ShareRead => file is null ? 0 : Math.Min(1, (double)file.Position / Math.Max(1, input.Length));

    public static ContentStream Open(InputFile input, CancellationToken cancellation)
    {
        // A named pipe, which has no length, does not open until something writes to it.
        Stream raw = input.IsStandardInput ? Console.OpenStandardInput()
            : input.Length > 0 ? OpenFile(input.Path)
            : Task.Run(() => OpenFile(input.Path), cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
        FileStream? file = raw.CanSeek ? raw as FileStream : null;
        var content = new ContentStream(file is null ? new PipeStream(raw, cancellation) : raw, input, file);
        return content.Head is [0x1F, 0x8B, ..] ? Unpacked(content) : content;
    }

    public static FileStream OpenFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or FileNotFoundException or DirectoryNotFoundException)
        {
            string cause = error is UnauthorizedAccessException ? "permission is denied" : "it is not there";
            throw new InputException($"{path} cannot be read: {cause}.", error);
        }
    }

    public override int Read(Span<byte> buffer)
    {
        if (headRead == headLength)
            return headLength < HeadLength ? 0 : ReadInner(buffer, Math.Min(1, buffer.Length));
        int count = Math.Min(buffer.Length, headLength - headRead);
        head.AsSpan(headRead, count).CopyTo(buffer);
        headRead += count;
        return count;
    }

    private static ContentStream Unpacked(ContentStream packed)
    {
        var gzip = new GZipStream(new PaddedStream(packed), CompressionMode.Decompress);
        return new(gzip, packed.input, packed.file) { IsCompressed = true };
    }

    private int ReadInner(Span<byte> buffer, int least)
    {
        try
        {
            return Inner.ReadAtLeast(buffer, least, throwOnEndOfStream: false);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{input.Path} is a gzip file that is damaged or cut short.", error);
        }
    }

    /// <summary>Lets a wait for a pipe be cancelled, which the operating system's read cannot be.</summary>
    private sealed class PipeStream(Stream inner, CancellationToken cancellation) : ForwardStream(inner)
    {
        private readonly byte[] landing = new byte[1 << 16];

        public override int Read(Span<byte> buffer)
        {
            int wanted = Math.Min(buffer.Length, landing.Length);
            Task<int> reading = Task.Run(() => Inner.Read(landing, 0, wanted), cancellation);
            int count = reading.WaitAsync(cancellation).GetAwaiter().GetResult();
            landing.AsSpan(0, count).CopyTo(buffer);
            return count;
        }
    }

    /// <summary>
    /// GZipStream takes a file that is cut short for a whole one. But it stops at padding after a whole file, and reads on
    /// through padding after a part of one.
    /// </summary>
    private sealed class PaddedStream(Stream inner) : ForwardStream(inner)
    {
        private bool padded;

        public override int Read(Span<byte> buffer)
        {
            int count = padded ? throw new InvalidDataException("The stream ends before its checksum.") : Inner.Read(buffer);
            if (count > 0)
                return count;
            padded = true;
            buffer[..16].Fill(0xFF);
            return 16;
        }
    }
}
