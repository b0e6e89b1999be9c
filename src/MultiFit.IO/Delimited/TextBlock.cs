using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Values;
using nietras.SeparatedValues;

namespace MultiFit.IO.Delimited;

/// <summary>One chunk of a text file, split into the wanted fields of its rows.</summary>
internal sealed class TextBlock : IDisposable
{
    // Below the one, setting Sep up costs more than it saves. Above the other, a row may be longer than Sep takes.
    private const int SmallChunk = 1 << 17, LargeChunk = 1 << 22;

    private readonly TextChunk chunk;
    private readonly TextDialect dialect;
    private readonly string path;
    private readonly int[] wanted;
    private readonly RecordSplitter splitter;

    // Where each field starts and how long it is: all the rows of the first wanted column, then those of the next.
    private readonly Rented<int> starts, lengths;
    private readonly int capacity;

    public TextBlock(TextChunk chunk, TextDialect dialect, string path, int[] wanted, int? footerLines)
    {
        (this.chunk, this.dialect, this.path, this.wanted) = (chunk, dialect, path, wanted);
        splitter = new(dialect.Delimiter, dialect.Comment);
        capacity = chunk.MostRows;
        (starts, lengths) = (new(wanted.Length * capacity), new(wanted.Length * capacity));
        int length = chunk.IsLast ? WithoutFooter(footerLines) : chunk.Length;
        if (length is < SmallChunk or > LargeChunk || chunk.HasStrayQuotes || dialect.Delimiter is ' ' or > '~'
            || dialect.Comment is not null)
        {
            for (int at = 0; at < length;)
                at = AddRecord(Text[..length], at);
        }
        else
        {
            SplitWithSep(length);
        }
    }

    public int Count { get; private set; }

    /// <summary>The rows that begin with #, and were taken as data for having the table's width.</summary>
    public int RowsLikeComments { get; private set; }

    /// <summary>The line of a last row that was left out for being labelled as the total.</summary>
    public long? TotalsLine { get; private set; }

    private ReadOnlySpan<char> Text => chunk.Text.Array.AsSpan(0, chunk.Length);

    public Cells Column(int index, SourceColumn column) => new FieldCells(this, Array.IndexOf(wanted, index) * capacity, column);

    public void Dispose()
    {
        chunk.Text.Dispose();
        starts.Dispose();
        lengths.Dispose();
    }

    private long LineAt(int offset) => chunk.FirstLine + RecordSplitter.CountLines(Text[..offset]);

    private int WithoutFooter(int? footerLines)
    {
        string blank = $" \t\r\n\0\u001A{dialect.Delimiter}";
        int end = chunk.Length;
        for (int line = 0; line < (footerLines ?? 1); line++)
            end = Text[..end].TrimEnd(blank).LastIndexOfAny('\r', '\n') + 1;
        if (footerLines is not null || end == 0 || Text[end..].Count('"') % 2 == 1)
            return footerLines is null ? chunk.Length : end;

        splitter.Split(Text, end);
        string label = splitter.Fields.IsEmpty
            ? ""
            : RecordSplitter.Content(Text.Slice(splitter.Fields[0].Start, splitter.Fields[0].Length)).ToString();
        if (!TextDialect.IsTotalsLabel(label) || Text[..end].Contains(label, StringComparison.Ordinal))
            return chunk.Length;
        TotalsLine = LineAt(end);
        return end;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SplitWithSep(int length)
    {
        var options = new SepReaderOptions(new Sep(dialect.Delimiter)) { HasHeader = false, DisableColCountCheck = true };
        using SepReader reader = options.From(new CharReader(chunk.Text.Array.AsMemory(0, length)));
        ReadOnlySpan<char> text = Text[..length];
        int at = 0, width = dialect.Columns.Count;
        foreach (SepReader.Row row in reader)
        {
            ReadOnlySpan<char> record = row.Span;
            if (row.ColCount != width || record.IsEmpty || record[0] == '#'
                || (!char.IsAsciiLetterOrDigit(record[^1]) && !char.IsAsciiLetterOrDigit(record[0])))
            {
                at = AddRecord(text, at);
                continue;
            }

            for (int slot = 0; slot < wanted.Length; slot++)
            {
                ReadOnlySpan<char> field = row[wanted[slot]].Span;
                nint bytesIn = Unsafe.ByteOffset(ref MemoryMarshal.GetReference(record), ref MemoryMarshal.GetReference(field));
                Set(slot, new(at + (field.IsEmpty ? 0 : (int)bytesIn / sizeof(char)), field.Length));
            }

            Count++;
            at += record.Length;
            at += at + 1 < text.Length && text[at] == '\r' && text[at + 1] == '\n' ? 2 : 1;
        }
    }

    private int AddRecord(ReadOnlySpan<char> text, int at)
    {
        int next = splitter.Split(text, at);
        ReadOnlySpan<Field> record = splitter.Fields;
        int filled = record.Length;
        while (filled > 0 && RecordSplitter.Bare(text.Slice(record[filled - 1].Start, record[filled - 1].Length), out _).IsEmpty)
            filled--;

        // A table copied from a chat or a README may bring its fence along.
        if (filled == 0 || (record.Length == 1 && text[at..next].TrimEnd() is "```"))
            return next;
        bool mayBeComment = text[at] == '#' && !text[at..].StartsWith("#N/A");
        if (record.Length < dialect.FewestFields || filled > dialect.Columns.Count)
            return mayBeComment ? next : throw Ragged(at, next, record.Length);
        RowsLikeComments += mayBeComment ? 1 : 0;
        for (int slot = 0; slot < wanted.Length; slot++)
            Set(slot, wanted[slot] < record.Length ? record[wanted[slot]] : new(at, 0));
        Count++;
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int slot, Field field)
    {
        starts.Array[(slot * capacity) + Count] = field.Start;
        lengths.Array[(slot * capacity) + Count] = field.Length;
    }

    private InputException Ragged(int at, int next, int count)
    {
        string advice = chunk.IsLast && RecordSplitter.CountLines(Text[next..].TrimEnd()) < 5
            ? "If the file was cut short, fetch it again; if it ends with notes, leave them out with --footer."
            : "Mend the line; or, if the layout was misjudged, set it with --delimiter, --skip or --comment.";
        return new($"{path}, line {LineAt(at)}: {count} field{(count == 1 ? "" : "s")} where the table has {dialect.Columns.Count}, "
            + $"in {Excerpt.Of(Text[at..next].TrimEnd())}. {advice}");
    }

    private sealed class FieldCells(TextBlock block, int first, SourceColumn column) : TextCells(column, block.dialect.Syntax)
    {
        private readonly int[] starts = block.starts.Array, lengths = block.lengths.Array;
        private readonly char[] text = block.chunk.Text.Array;

        public override void ReadLabels(Span<int> codes, bool[]? keep, LabelSet labels)
        {
            for (int row = 0; row < codes.Length; row++)
            {
                ReadOnlySpan<char> label = keep?[row] == false ? [] : RecordSplitter.Content(Raw(row));
                codes[row] = Syntax.IsMissing(label) ? -1 : labels.CodeOf(label);
            }
        }

        protected override int ReadPlainNumbers(Span<double> values, int row, char decimalMark)
        {
            while (row < values.Length && NumberText.TryParse(Raw(row), decimalMark, out values[row], out bool fine) && !fine)
                row++;
            return row;
        }

        protected override ReadOnlySpan<char> Bare(int row) => RecordSplitter.Bare(Raw(row), out _);

        protected override string Place(int row) => $"{block.path}, line {block.LineAt(starts[first + row])}";

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ReadOnlySpan<char> Raw(int row) => new(text, starts[first + row], lengths[first + row]);
    }

    private sealed class CharReader(ReadOnlyMemory<char> rest) : TextReader
    {
        public override int Peek() => rest.IsEmpty ? -1 : rest.Span[0];

        public override int Read()
        {
            Span<char> one = stackalloc char[1];
            return Read(one) == 0 ? -1 : one[0];
        }

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            int count = Math.Min(buffer.Length, rest.Length);
            rest.Span[..count].CopyTo(buffer);
            rest = rest[count..];
            return count;
        }
    }
}
