using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;
using MultiFit.Tables.Blocks;

namespace MultiFit.IO.ParquetFiles;

/// <summary>Unpacks the pages of one column chunk.</summary>
internal sealed class PageCodec(Codec codec) : IDisposable
{
    private readonly Rented<byte> unpacked = new(0);
    private ZstdSharp.Decompressor? zstd;

    /// <summary>The bytes, which stay valid until the next call.</summary>
    public ReadOnlySpan<byte> Unpack(ArraySegment<byte> stored, int size)
    {
        if (codec == Codec.Uncompressed || size == 0)
            return size == 0 ? [] : stored;
        if (size > Array.MaxLength)
            throw new InvalidDataException("a page's sizes are impossible");
        Span<byte> bytes = unpacked.Resize(size);
        int made = codec switch
        {
            Codec.Snappy => Snappy(stored, bytes),
            Codec.Zstd => Zstd(stored, bytes),
            Codec.Gzip => Gzip(stored, bytes),
            Codec.Brotli => Brotli(stored, bytes),
            Codec.Lz4Raw => Lz4(stored, bytes),
            Codec.Lz4 => HadoopLz4(stored, bytes) ? size : Lz4(stored, bytes),
            _ => throw new NotSupportedException($"the {codec} codec"),
        };
        return made == size ? bytes : throw new InvalidDataException($"a {codec} page does not unpack to its stated size");
    }

    public void Dispose()
    {
        unpacked.Dispose();
        zstd?.Dispose();
    }

    private static int Snappy(ReadOnlySpan<byte> stored, Span<byte> bytes)
    {
        // Measurements seldom compress, and Snappy then stores them as plain runs, which need not pass through its own buffer.
        // A run's first byte has 00 in its bottom two bits and its length, less one, in the rest: 0x08 begins three bytes.
        // There, 60 to 63 say that the length follows, in one to four bytes.
        var cursor = new ThriftCursor(stored);
        if (cursor.Unsigned() != (ulong)bytes.Length)
            return -1;
        int made = 0;
        while (!cursor.Rest.IsEmpty && (cursor.Rest[0] & 3) == 0)
        {
            long length = cursor.Take(1)[0] >> 2;
            if (length >= 60)
                length = (long)BitPacking.LittleEndian(cursor.Take(length - 59));
            ReadOnlySpan<byte> run = cursor.Take(length + 1);
            if (!run.TryCopyTo(bytes[made..]))
                return -1;
            made += run.Length;
        }

        return cursor.Rest.IsEmpty || Snappier.Snappy.TryDecompress(stored, bytes, out made) ? made : -1;
    }

    private static int Gzip(ArraySegment<byte> stored, Span<byte> bytes)
    {
        var packed = new MemoryStream(stored.Array!, stored.Offset, stored.Count);
        using var stream = new GZipStream(packed, CompressionMode.Decompress);
        return stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) + (stream.ReadByte() < 0 ? 0 : 1);
    }

    private static int Brotli(ReadOnlySpan<byte> stored, Span<byte> bytes)
    {
        using var decoder = new BrotliDecoder();
        return decoder.Decompress(stored, bytes, out _, out int made) == OperationStatus.Done ? made : -1;
    }

    private static int Lz4(ReadOnlySpan<byte> stored, Span<byte> bytes) => LZ4Codec.Decode(stored, bytes);

    // Hadoop frames each block with its size and then each part's stored size. Other writers used this codec's number for bare
    // LZ4.
    private static bool HadoopLz4(ReadOnlySpan<byte> stored, Span<byte> bytes)
    {
        for (int left = 0; stored.Length > 4 + (left == 0 ? 4 : 0);)
        {
            if (left == 0)
            {
                left = BinaryPrimitives.ReadInt32BigEndian(stored);
                stored = stored[4..];
            }

            int length = BinaryPrimitives.ReadInt32BigEndian(stored);
            int made = left > 0 && left <= bytes.Length && length > 0 && length <= stored.Length - 4
                ? Lz4(stored.Slice(4, length), bytes[..left])
                : -1;
            if (made <= 0)
                return false;
            stored = stored[(4 + length)..];
            bytes = bytes[made..];
            left -= made;
        }

        return stored.IsEmpty && bytes.IsEmpty;
    }

    private int Zstd(ReadOnlySpan<byte> stored, Span<byte> bytes)
    {
        try
        {
            return (zstd ??= new()).Unwrap(stored, bytes);
        }
        catch (ZstdSharp.ZstdException)
        {
            return -1;
        }
    }
}
