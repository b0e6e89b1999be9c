using System.Runtime.CompilerServices;
using MultiFit.Runtime;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Dialects;

namespace MultiFit.IO.Delimited;

/// <summary>Whole records of a file.</summary>
/// <param name="Text">Holds them from its start; whoever reads the chunk disposes of it.</param>
/// <param name="Length">Their characters.</param>
/// <param name="FirstLine">The number of the first line, counted from 1.</param>
/// <param name="MostRows">How many rows there are, unless some lines are not rows.</param>
/// <param name="IsFirst">Whether the data begin here.</param>
/// <param name="IsLast">Whether the file ends here.</param>
internal sealed record TextChunk(Rented<char> Text, int Length, long FirstLine, int MostRows, bool IsFirst, bool IsLast);

/// <summary>Cuts a text file between records, into chunks that can be parsed apart.</summary>
internal sealed class TextChunks : IDisposable
{
    private const int LongestRecord = 16_000_000, LargestBuffer = 1 << 24;
    private const int HeadLength = 1 << 16, ChunkLength = 1 << 18, LinesToGuessFrom = 20;

    // The last chunk is at least this long, so that a footer lies within it.
    private const int HeldBack = 1 << 14;

    private readonly TextDecoder decoder;
    private readonly TextOrigin origin;
    private readonly bool backslashEscapes;
    private Rented<char> buffer = new(HeadLength);
    private int length;
    private long line = 1;
    private bool ended;

    public TextChunks(TextDecoder decoder, TextOrigin origin, TextOptions options)
    {
        (this.decoder, this.origin) = (decoder, origin);
        long linesToSkip = (long)(options.SkipLines ?? 0) + (options.UnitsRows ?? 0);
        Fill(HeadLength);
        while (!ended && !IsFull && RecordSplitter.CountLines(Text) - Text.Count("\n#") - LinesToGuessFrom < linesToSkip)
            Fill(2 * length);
        if (Head.IsEmpty && !ended)
            throw TooLong();
        backslashEscapes = options.Quoted != false && EscapesWithBackslash(Text);
        Fill(length);
    }

    /// <summary>The file's first lines, until <see cref="Read"/> is called.</summary>
    public ReadOnlySpan<char> Head
    {
        get
        {
            if (ended)
                return Text;
            int lastLineEnd = Text[..^1].LastIndexOfAny('\r', '\n');
            return lastLineEnd < 0 ? [] : Text[..RecordSplitter.NextLine(Text, lastLineEnd)];
        }
    }

    private bool IsFull => length >= LargestBuffer - 1;

    private Span<char> Text => buffer.Array.AsSpan(0, length);

    public IEnumerable<TextChunk> Read(TextDialect dialect)
    {
        Advance(dialect.DataStart).Dispose();
        long dataLine = line;
        for (bool last = false; !last;)
        {
            Fill(ChunkLength);
            int cut = LastBoundary(dialect);
            while (cut == 0 && !ended)
            {
                Fill(IsFull ? throw TooLong() : 2 * length);
                cut = LastBoundary(dialect);
            }

            long firstLine = line;
            last = ended;
            Rented<char> text = Advance(cut);
            int mostRows = Math.Min((int)(line - firstLine) + (last ? 1 : 0), (cut / Math.Max(1, dialect.FewestFields)) + 1);
            yield return new(text, cut, firstLine, mostRows, firstLine == dataLine, last);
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

        if (backslashEscapes)
            DoubleEscapedQuotes(Text);
    }

    // \" becomes "", which is as long.
    private static void DoubleEscapedQuotes(Span<char> text)
    {
        for (int at = text.IndexOf('\\'); at >= 0 && at + 1 < text.Length; at = text.IndexOf('\\'))
        {
            if (text[at + 1] == '"')
                text[at] = '"';
            text = text[(at + 2)..];
        }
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

    // The end of the last whole record. It goes from quote to quote, since a line end between a pair of them ends none.
    [MethodImpl(Hot.Loop)]
    private int LastBoundary(TextDialect dialect)
    {
        ReadOnlySpan<char> text = Text;
        int limit = ended ? length : length - HeldBack, boundary = 0;
        for (int at = 0; at >= 0 && at < limit;)
        {
            int found = dialect.Quoted == false ? -1 : text[at..limit].IndexOf('"');
            int quote = found < 0 ? limit : at + found;
            int lineEnd = text[at..quote].LastIndexOfAny('\r', '\n');
            if (lineEnd >= 0)
                boundary = RecordSplitter.NextLine(text, at + lineEnd);
            if (quote == limit)
                break;
            bool opens = text[boundary] != dialect.Comment && EndsField(text[boundary..quote], atStart: false, dialect.Delimiter);
            at = opens ? AfterQuotedField(quote, dialect) : quote + 1;
        }

        return ended ? length : boundary;
    }

    // Negative if the field runs on past the text that has been read so far.
    private int AfterQuotedField(int open, TextDialect dialect)
    {
        ReadOnlySpan<char> text = Text;

        // Most fields close on their own line, with no quote within.
        int after = open + 2 + text[(open + 1)..].IndexOfAny('"', '\r', '\n');
        if (after > open + 1 && after < text.Length && text[after - 1] == '"' && text[after] != '"')
            return after;
        after = RecordSplitter.AfterQuotes(text, open);
        if (after < 0 ? !ended : !text[open..after].ContainsAny('\r', '\n'))
            return after;
        if (after < 0 || !EndsField(text[after..], atStart: true, dialect.Delimiter))
        {
            throw new InputException(
                $"{origin.At(LineAt(open))}: a field begins with a quote that is never closed. {StrayQuotes.Advice}");
        }

        ReadOnlySpan<char> quoted = text[(open + 1)..(after - 1)];
        return StrayQuotes.EncloseRows(quoted, dialect) ? throw StrayQuotes.Question(origin, LineAt(open), quoted) : after;
    }

    // Whether the text beside a quote has, at that end and but for padding, a delimiter, a line end or nothing.
    private static bool EndsField(ReadOnlySpan<char> beside, bool atStart, char delimiter)
    {
        if (beside.IsEmpty || beside[atStart ? 0 : ^1] == delimiter)
            return true;
        string padding = delimiter switch { ' ' => "", '\t' => " ", _ => " \t" };
        int nearest = atStart ? beside.IndexOfAnyExcept(padding) : beside.LastIndexOfAnyExcept(padding);
        return nearest < 0 || beside[nearest] == delimiter || beside[nearest] is '\r' or '\n' or '\t';
    }

    private long LineAt(int offset) => line + RecordSplitter.CountLines(Text[..offset]);

    private InputException TooLong() =>
        new($"{origin.At(line)}: the row is longer than the limit of {LongestRecord:N0} characters. "
            + $"Is a quote left open, or is the file not a table? {StrayQuotes.Advice}");
}
