using System.Buffers;
using System.Text;
using System.Text.Unicode;
using MultiFit.IO.Files;
using MultiFit.Tables.Values;

namespace MultiFit.IO.Delimited;

/// <summary>
/// Turns a file's bytes into characters. Unless told or shown otherwise it reads UTF-8, and whatever is not that as Windows-1252.
/// </summary>
internal sealed class TextDecoder : IDisposable
{
    // Windows-1252 differs from Unicode's first 256 characters only from 0x80 to 0x9F.
    private const string WindowsSpecials = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private readonly ContentStream stream;
    private readonly Encoding? encoding;
    private readonly Decoder? decoder;
    private readonly byte[] bytes = ArrayPool<byte>.Shared.Rent(1 << 16);
    private int start, end;
    private bool drained;

    public TextDecoder(ContentStream stream, string? encodingName)
    {
        this.stream = stream;
        encoding = Marked(stream.Head) ?? (encodingName is null ? Wide(stream.Head) : Named(encodingName));
        decoder = encoding is null or UTF8Encoding ? null : encoding.GetDecoder();
    }

    public bool MetWindowsBytes { get; private set; }

    public string EncodingName => MetWindowsBytes ? "windows-1252" : encoding?.WebName ?? "utf-8";

    /// <summary>Fills the span, or all but its last place, and gives the length. Less than that is the end of the file.</summary>
    public int Read(Span<char> text)
    {
        int length = 0;
        while (length < text.Length - 1)
        {
            if (end - start < 4 && !drained)
                Refill();
            if (start == end)
                break;
            ReadOnlySpan<byte> source = bytes.AsSpan(start, end - start);
            int used, made;
            if (decoder is not null)
            {
                decoder.Convert(source, text[length..], drained, out used, out made, out _);
            }
            else
            {
                OperationStatus status = Utf8.ToUtf16(source, text[length..], out used, out made, false, drained);
                if (status == OperationStatus.InvalidData && used == 0)
                {
                    text[length] = source[0] is >= 0x80 and <= 0x9F ? WindowsSpecials[source[0] - 0x80] : (char)source[0];
                    (used, made, MetWindowsBytes) = (1, 1, true);
                }
            }

            start += used;
            length += made;
        }

        return length;
    }

    public void Dispose()
    {
        stream.Dispose();
        ArrayPool<byte>.Shared.Return(bytes);
    }

    private static Encoding? Marked(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    // A table is mostly ASCII, so in UTF-16 every other byte is mostly zero.
    private static Encoding? Wide(ReadOnlySpan<byte> head)
    {
        int even = 0, odd = 0;
        for (int i = 0; i + 1 < head.Length; i += 2)
            (even, odd) = (even + (head[i] == 0 ? 1 : 0), odd + (head[i + 1] == 0 ? 1 : 0));
        return 8 * Math.Abs(even - odd) <= head.Length ? null : odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    private static Encoding Named(string name)
    {
        try
        {
            string number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            if (int.TryParse(number, out int page) && page is > 0 and < 65536)
                return CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
            string hyphenated = name.ToUpperInvariant() is "UTF8" or "UTF16" ? name.Insert(3, "-") : name;
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(hyphenated);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            const string Advice = "Try utf-8, utf-16, windows-1252, shift_jis or gbk.";
            throw new InputException($"--encoding: {Excerpt.Of(name)} is not a known encoding. {Advice}", error);
        }
    }

    private void Refill()
    {
        bytes.AsSpan(start, end - start).CopyTo(bytes);
        (start, end) = (0, end - start);
        int read = stream.ReadAtLeast(bytes.AsSpan(end), 4, throwOnEndOfStream: false);
        (end, drained) = (end + read, read < 4);
    }
}
