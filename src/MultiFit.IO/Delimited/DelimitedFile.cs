using MultiFit.IO.Files;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Paths;

namespace MultiFit.IO.Delimited;

/// <summary>A CSV file, or one of its kin.</summary>
internal sealed class DelimitedFile : TableFile
{
    private readonly TextOptions options;
    private readonly TextDialect dialect;
    private TextDecoder decoder;
    private ContentStream stream;
    private TextChunks? chunks;
    private long? totalsLine;
    private long rows, rowsLikeComments;

    public DelimitedFile(InputFile input, ContentStream stream, TableRequest request)
        : base(input)
    {
        (options, this.stream) = (request.Text, stream);
        decoder = new(stream, options.Encoding);
        chunks = new(decoder, input.Path, options.SkipLines ?? 0);
        ReadOnlySpan<char> start = chunks.Head[..Math.Min(chunks.Head.Length, 1024)];
        int controls = 0;
        foreach (char c in start)
            controls += c is (> '\0' and < '\t') or (> '\r' and < '\u001A') && c != options.Delimiter ? 1 : 0;
        if (controls > 2 + (start.Length / 50) || (!start.IsEmpty && !start.ContainsAnyExcept('\0')))
        {
            throw new InputException(
                $"{input.Path} is not text, Parquet or FCS. If it is text in a rare encoding, name that with --encoding.");
        }

        dialect = DialectGuesser.Guess(chunks.Head, request, input.Path);
        Declare(dialect.Columns.Select(name => new SourceColumn(name, SourceType.Untyped)));

        // A cohort may have more files than a process can hold open, but a pipe cannot be opened twice.
        if (!stream.IsPipe)
            Dispose();
    }

    public override string Description => string.Join(", ", new[]
    {
        dialect.Delimiter switch
        {
            ',' => "comma",
            ';' => "semicolon",
            '\t' => "tab",
            '|' => "pipe",
            ' ' => "space",
            var other => $"'{other}'",
        } + "-separated text",
        stream.IsCompressed ? "gzip" : null,
        decoder.EncodingName,
        dialect.Syntax.DecimalMark == ',' ? "decimal comma" : null,
        dialect.HasHeader ? $"header on line {dialect.SkippedLines + 1}" : "no header",
        dialect.HasRowNames ? "row names" : null,
    }.OfType<string>());

    /// <summary>Whether some bytes were read as Windows-1252 for want of anything better.</summary>
    public bool GuessedCodePage => decoder.MetWindowsBytes;

    public override IEnumerable<string> Warnings(int[] scanned)
    {
        if (totalsLine is not null)
        {
            yield return $"{Input.Path}, line {totalsLine}: the last row is labelled as a total, and was left out. "
                + "To keep it, add --footer 0.";
        }

        if (rowsLikeComments > 0 && rowsLikeComments < rows)
            yield return $"{Input.Path} has rows that begin with #, and they were read as data. If they are comments, add --comment '#'.";
    }

    public override void Dispose()
    {
        chunks?.Dispose();
        chunks = null;
        base.Dispose();
    }

    protected override IEnumerable<Piece> OwnPieces(int[] wanted, CancellationToken cancellation)
    {
        if (chunks is null)
        {
            stream = ContentStream.Open(Input, cancellation, stream.Stamp);
            decoder = new(stream, options.Encoding);
            chunks = new(decoder, Input.Path, options.SkipLines ?? 0);
        }

        foreach (TextChunk chunk in chunks.Read(dialect))
        {
            yield return new(chunk.MostRows, stream.ShareRead, () =>
            {
                var block = new TextBlock(chunk, dialect, Input.Path, wanted, options.FooterLines);
                Interlocked.Add(ref rows, block.Count);
                Interlocked.Add(ref rowsLikeComments, block.RowsLikeComments);
                if (chunk.IsLast)
                    totalsLine = block.TotalsLine;
                return new(block.Count, column => block.Column(column, Columns[column]), block);
            });
        }

        Dispose();
    }
}
