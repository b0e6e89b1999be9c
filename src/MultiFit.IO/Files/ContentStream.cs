using System.IO.Compression;
using Microsoft.Win32.SafeHandles;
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

    private ContentStream(Stream inner, InputFile input, FileStream? file, FileStamp? stamp)
        : base(inner)
    {
        (this.input, this.file, Stamp) = (input, file, stamp);
        headLength = ReadInner(head, HeadLength);
    }

    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    public bool IsPipe => file is null;

    /// <summary>That of the file when it was first opened; null for a true pipe.</summary>
    public FileStamp? Stamp { get; }

    public bool IsCompressed { get; private init; }

    public double ShareRead => file is null ? 0 : Math.Min(1, (double)file.Position / Math.Max(1, input.Length));

    /// <summary>
    /// Opens a file, which must stay as it is to the end, and as it was if it was opened <paramref name="before"/>.
    /// </summary>
    public static ContentStream Open(InputFile input, CancellationToken cancellation, FileStamp? before = null)
    {
        // A named pipe, which has no length, does not open until something writes to it.
        Stream raw = input.IsStandardInput ? Console.OpenStandardInput()
            : input.Length > 0 ? OpenFile(input.Path)
            : Task.Run(() => OpenFile(input.Path), cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
        FileStream? file = raw.CanSeek ? raw as FileStream : null;
        SafeFileHandle? handle = input.IsStandardInput ? FileOnStandardInput() : file?.SafeFileHandle;
        FileStamp? stamp = handle is null ? null : before ?? FileStamp.Of(handle);
        Stream source = file is null ? new PipeStream(raw, cancellation) : raw;
        if (handle is not null)
            source = new WatchedStream(source, handle, stamp!, input);
        var content = new ContentStream(source, input, file, stamp);
        return content.Head is [0x1F, 0x8B, ..] ? Unpacked(content) : content;
    }

    /// <summary>Text that was made from a file.</summary>
    public static ContentStream Of(ArraySegment<byte> bytes, InputFile input) =>
        new(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), input, null, null);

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
        return new(gzip, packed.input, packed.file, packed.Stamp) { IsCompressed = true };
    }

    // With `< data.csv`, standard input is a file, which can change like any other.
    private static SafeFileHandle? FileOnStandardInput()
    {
        if (OperatingSystem.IsWindows())
            return null;
        using var input = new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, bufferSize: 0);
        return input.CanSeek && input.Length > 0 ? new SafeFileHandle(0, ownsHandle: false) : null;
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

    /// <summary>Looks for a change at the file's end, before the last bytes are given out.</summary>
    private sealed class WatchedStream(Stream inner, SafeFileHandle handle, FileStamp stamp, InputFile input)
        : ForwardStream(inner)
    {
        public override int Read(Span<byte> buffer)
        {
            int count = Inner.Read(buffer);
            if (count == buffer.Length)
                return count;
            stamp.Check(handle, input.Path);
            if (!input.IsStandardInput)
                stamp.Check(input.Path);
            return count;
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
