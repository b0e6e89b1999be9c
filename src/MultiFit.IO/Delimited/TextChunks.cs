using MultiFit.Tables.Blocks;
using MultiFit.Tables.Dialects;

namespace MultiFit.IO.Delimited;

/// <summary>Whole records of a file.</summary>
/// <param name="Text">Holds them from its start; whoever reads the chunk disposes of it.</param>
/// <param name="Length">Their characters.</param>
/// <param name="FirstLine">The number of the first line, counted from 1.</param>
/// <param name="MostRows">How many rows there are, unless some lines are not rows.</param>
/// <param name="HasStrayQuotes">Whether any quote stands elsewhere than around a field.</param>
/// <param name="IsLast">Whether the file ends here.</param>
internal sealed record TextChunk(Rented<char> Text, int Length, long FirstLine, int MostRows, bool HasStrayQuotes, bool IsLast);

/// <summary>Cuts a text file between records, into chunks that can be parsed apart.</summary>
internal sealed class TextChunks : IDisposable
{
    private const int LongestRecord = 16_000_000, LargestBuffer = 1 << 24;
    private const int HeadLength = 1 << 16, ChunkLength = 1 << 18, LinesToGuessFrom = 20;

    // The last chunk is at least this long, so that a footer lies within it.
    private const int HeldBack = 1 << 14;

    private readonly TextDecoder decoder;
    private readonly string path;
    private readonly bool backslashEscapes;
    private Rented<char> buffer = new(HeadLength);
    private int length;
    private long line = 1;
    private bool ended;

    public TextChunks(TextDecoder decoder, string path, int linesToSkip)
    {
        (this.decoder, this.path) = (decoder, path);
        Fill(HeadLength);
        while (!ended && !IsFull && RecordSplitter.CountLines(Text) - Text.Count("\n#") - LinesToGuessFrom < linesToSkip)
            Fill(2 * length);
        if (Head.IsEmpty && !ended)
            throw TooLong();
        backslashEscapes = EscapesWithBackslash(Text);
        Fill(length);
    }

    /// <summary>The file's first lines, until <see cref="Read"/> is called.</summary>
    public ReadOnlySpan<char> Head =>
        ended ? Text : Text[..(Text[..^1].LastIndexOfAny('\r', '\n') is >= 0 and var last ? RecordSplitter.NextLine(Text, last) : 0)];

    private bool IsFull => length >= LargestBuffer - 1;

    private Span<char> Text => buffer.Array.AsSpan(0, length);

    public IEnumerable<TextChunk> Read(TextDialect dialect)
    {
        Advance(dialect.DataStart).Dispose();
        for (bool last = false; !last;)
        {
            int cut;
            bool stray;
            for (Fill(ChunkLength); (cut = LastBoundary(dialect, out stray)) == 0 && !ended; Fill(2 * length))
            {
                if (IsFull)
                    throw TooLong();
            }

            long firstLine = line;
            last = ended;
            Rented<char> text = Advance(cut);
            int mostRows = Math.Min((int)(line - firstLine) + (last ? 1 : 0), (cut / Math.Max(1, dialect.FewestFields)) + 1);
            yield return new(text, cut, firstLine, mostRows, stray, last);
        }
    }

    public void Dispose()
    {
        buffer.Dispose();
        decoder.Dispose();
    }

    // Spark and R write a quote within quotes as \". Where quotes are doubled, no letter can follow that.
    private static bool EscapesWithBackslash(ReadOnlySpan<char> text)
    {
        for (int at; (at = text.IndexOf("\\\"")) >= 0 && at + 2 < text.Length; text = text[(at + 2)..])
        {
            if (char.IsLetterOrDigit(text[at + 2]))
                return true;
        }

        return false;
    }

    private void Fill(int wanted)
    {
        wanted = Math.Min(wanted, LargestBuffer);
        if (!ended && wanted > length + 1)
        {
            length += decoder.Read(buffer.Resize(wanted, length)[length..]);
            ended = length < wanted - 1;
        }

        for (Span<char> rest = Text; backslashEscapes && rest.IndexOf('\\') is >= 0 and var at && at + 1 < rest.Length;
            rest = rest[(at + 2)..])
            rest[at] = rest[at + 1] == '"' ? '"' : '\\';
    }

    private Rented<char> Advance(int count)
    {
        Rented<char> passed = buffer;
        line += RecordSplitter.CountLines(Text[..count]);
        buffer = new(Math.Max(length - count, ended ? 0 : ChunkLength));
        passed.Array.AsSpan(count, length - count).CopyTo(buffer.Array);
        length -= count;
        return passed;
    }

    private int LastBoundary(TextDialect dialect, out bool stray)
    {
        ReadOnlySpan<char> text = Text;
        string blanks = dialect.Delimiter == '\t' ? " " : " \t";
        int limit = ended ? length : length - HeldBack, boundary = 0;
        stray = false;
        for (int at = 0; at < limit;)
        {
            int quote = text[at..limit].IndexOf('"') is >= 0 and var found ? at + found : limit;
            if (text[at..quote].LastIndexOfAny('\r', '\n') is >= 0 and var lineEnd)
                boundary = RecordSplitter.NextLine(text, at + lineEnd);
            if (quote == limit)
                break;

            ReadOnlySpan<char> before = text[boundary..quote];
            bool opens = text[boundary] != dialect.Comment && EndsField(dialect.Delimiter == ' ' ? before : before.TrimEnd(blanks), ^1);
            at = opens ? RecordSplitter.AfterQuotes(text, quote) : quote + 1;
            if (at < 0 && !ended)
                break;
            bool closes = opens && at >= 0 && EndsField(dialect.Delimiter == ' ' ? text[at..] : text[at..].TrimStart(blanks), 0);
            if (at < 0 || (opens && !closes && text[quote..at].ContainsAny('\r', '\n')))
            {
                throw new InputException(
                    $"{path}, line {line + RecordSplitter.CountLines(text[..quote])}: a field begins with a quote that is never closed.");
            }

            stray |= !closes;
        }

        return ended ? length : boundary;

        bool EndsField(ReadOnlySpan<char> beside, Index nearest) =>
            beside.IsEmpty || beside[nearest] == dialect.Delimiter || beside[nearest] is '\r' or '\n'
                || (dialect.Delimiter == ' ' && beside[nearest] == '\t');
    }

    private InputException TooLong() =>
        new($"{path}, line {line}: the row is longer than the limit of {LongestRecord:N0} characters. "
            + "Is a quote left open, or is the file not a table?");
}
