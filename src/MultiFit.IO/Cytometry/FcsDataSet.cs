using System.Globalization;
using System.Text;
using MultiFit.IO.Files;

namespace MultiFit.IO.Cytometry;

/// <summary>One data set of an FCS file: its header and its keywords. Offsets within it count from its own start.</summary>
internal sealed class FcsDataSet
{
    private const int HeaderSize = 58, LongestText = 1 << 26;

    private readonly ByteSource bytes;
    private readonly long start;
    private readonly byte[] header = new byte[HeaderSize];

    public FcsDataSet(ByteSource bytes, long start, string path)
    {
        (this.bytes, this.start, Keywords) = (bytes, start, new(path));
        if (Room < HeaderSize)
            throw Keywords.Damaged($"it ends before the header at byte {start:N0} does, so it was cut short");
        bytes.Read(start, header);
        if (!header.AsSpan().StartsWith("FCS"u8))
            throw Keywords.Damaged($"no header begins at byte {start:N0}");

        byte[] text = Segment(HeaderOffset(0), HeaderOffset(1))
            ?? throw Keywords.Damaged($"its keywords should lie at bytes {HeaderOffset(0):N0} to "
            + $"{HeaderOffset(1):N0} of {Room:N0}, so it was cut short or its header is wrong");
        Keywords.Add(text);

        // Some instruments keep other things where more keywords should be.
        if (Segment(Keywords.Whole("$BEGINSTEXT") ?? 0, Keywords.Whole("$ENDSTEXT") ?? 0) is { } more && more[0] == text[0])
            Keywords.Add(more);
    }

    public FcsKeywords Keywords { get; }

    public string Version => Encoding.ASCII.GetString(header, 3, 3);

    /// <summary>Where the next data set begins, if there is one.</summary>
    public long? Next => Keywords.Whole("$NEXTDATA") is > 0 and var offset ? start + offset : null;

    private long Room => bytes.Length - start;

    /// <summary>
    /// Where in the file the events begin, and how many there are, once the offsets, the count and the file's size agree.
    /// </summary>
    public (long Offset, long Events) LocateEvents(int eventSize)
    {
        long? claimed = Keywords.Whole("$TOT");
        if (claimed > Room / eventSize)
        {
            throw Keywords.Damaged(
                $"it claims {claimed:N0} events of {eventSize} bytes, but has only {Room:N0} bytes. It was cut short, or $TOT is wrong");
        }

        // The header has no room for offsets of over eight digits, and then only the keywords hold them.
        (long Begin, long End)[] stated =
            [(HeaderOffset(2), HeaderOffset(3)), (Keywords.Whole("$BEGINDATA") ?? 0, Keywords.Whole("$ENDDATA") ?? 0)];
        stated = Array.FindAll(stated, range => range.Begin >= HeaderSize && range.End > 0);
        if (stated.Length == 0)
            return claimed == 0 ? (0, 0) : throw Keywords.Damaged("it does not say where its events are");

        long[] counts = Array.ConvertAll(stated, range => EventsIn(range.Begin, range.End, claimed, eventSize));
        int fitting = Array.FindIndex(counts, count => count >= 0);
        if (fitting < 0)
        {
            string cut = stated[0].End >= Room ? $". It has only {Room:N0} bytes, so it was cut short" : "";
            throw Keywords.Damaged($"{(claimed is null ? "its" : $"its {claimed:N0}")} events of {eventSize} bytes do not fit bytes "
                + $"{stated[0].Begin:N0} to {stated[0].End:N0}, where it puts them{cut}");
        }

        return counts[^1] < 0 || stated[^1].Begin == stated[fitting].Begin
            ? (start + stated[fitting].Begin, counts[fitting])
            : throw Keywords.Damaged("its header and its keywords disagree on where the events begin");
    }

    // The end is often off by one, and may include padding. Anything more means that the count or the widths are wrong.
    private long EventsIn(long begin, long end, long? claimed, int eventSize)
    {
        const int LongestPadding = 1 << 16;
        long size = end - begin + 1, events = claimed ?? ((size + (eventSize > 1 ? 1 : 0)) / eventSize);
        long spare = size - (events * eventSize);
        if (events < 0 || spare < -1 || begin + (events * eventSize) > Room)
            return -1;
        bool padded = spare <= 1
            || (spare <= LongestPadding && Segment(end - spare + 1, end) is { } rest && !rest.AsSpan().ContainsAnyExcept(" \0"u8));
        return padded ? events : -1;
    }

    private long HeaderOffset(int index)
    {
        ReadOnlySpan<byte> field = header.AsSpan(10 + (8 * index), 8).Trim(" \0"u8);
        return field.IsEmpty ? 0
            : long.TryParse(field, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long offset) ? offset
            : throw Keywords.Damaged("its header holds an offset that is not a number");
    }

    private byte[]? Segment(long begin, long end)
    {
        if (begin < HeaderSize || end <= begin || end > Room || end - begin > LongestText)
            return null;
        byte[] segment = new byte[Math.Min(end + 1, Room) - begin];
        bytes.Read(start + begin, segment);
        return segment;
    }
}
