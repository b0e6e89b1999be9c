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
    private readonly string path;
    private readonly List<Bounds> texts = [];
    private readonly byte[] header = new byte[HeaderSize];

    public FcsDataSet(ByteSource bytes, long start, string path)
    {
        (this.bytes, this.start, this.path, Keywords) = (bytes, start, path, new(path));
        if (Size < HeaderSize)
            throw Keywords.Damaged($"it ends before the header at byte {start:N0} does, so it was cut short");
        bytes.Read(start, header);
        if (!header.AsSpan().StartsWith("FCS"u8))
            throw Keywords.Damaged($"no header begins at byte {start:N0}");

        byte[] text = Segment(HeaderOffset(0), HeaderOffset(1))
            ?? throw Keywords.Damaged($"its keywords should lie at bytes {HeaderOffset(0):N0} to "
            + $"{HeaderOffset(1):N0} of {Size:N0}, so it was cut short or its header is wrong");
        Keywords.Add(text, text[0]);
        texts.Add(new(HeaderOffset(0), HeaderOffset(1)));
        AddSupplement(text[0]);
    }

    public FcsKeywords Keywords { get; }

    public string Version => Encoding.ASCII.GetString(header, 3, 3);

    /// <summary>What to say if the events had to be found from offsets that disagree.</summary>
    public string? OffsetWarning { get; private set; }

    /// <summary>Where the next data set begins, if there is one.</summary>
    public long? Next => Keywords.Whole("$NEXTDATA") is > 0 and var offset ? start + offset : null;

    private long Size => bytes.Length - start;

    /// <summary>
    /// Where in the file the events begin, and how many there are, once the offsets, the count and the file's size agree.
    /// </summary>
    public (long Offset, long Events) LocateEvents(int eventSize)
    {
        long? claimed = Keywords.Whole("$TOT");
        if (claimed > Size / eventSize)
        {
            throw Keywords.Damaged(
                $"it claims {claimed:N0} events of {eventSize} bytes, but has only {Size:N0} bytes. "
                + "It was cut short, or $TOT is wrong");
        }

        // The header has no room for offsets of over eight digits, and then only the keywords hold them.
        Bounds[] stated =
            [new(HeaderOffset(2), HeaderOffset(3)), new(Keywords.Whole("$BEGINDATA") ?? 0, Keywords.Whole("$ENDDATA") ?? 0)];
        stated = Array.FindAll(stated, range => range.Begin >= HeaderSize && range.End > 0);
        if (stated.Length == 0)
            return claimed == 0 ? (0, 0) : throw Keywords.Damaged("it does not say where its events are");

        List<EventsPlace> fitting =
            [.. stated.Select(range => new EventsPlace(range.Begin, EventsIn(range.Begin, range.End, claimed, eventSize)))];
        fitting.RemoveAll(place => place.Events < 0);
        if (fitting.Count == 0)
        {
            string events = claimed is null ? "its events" : $"its {claimed:N0} events";
            string cut = stated[0].End >= Size ? $". It has only {Size:N0} bytes, so it was cut short" : "";
            string range = $"{stated[0].Begin:N0} to {stated[0].End:N0}";
            throw Keywords.Damaged($"{events} of {eventSize} bytes do not fit bytes {range}, where it puts them{cut}");
        }

        if (stated[0].Begin == stated[^1].Begin)
            return (start + fitting[0].Begin, fitting[0].Events);
        string both = $"{stated[0].Begin:N0} or {stated[1].Begin:N0}";
        string disagreement = $"its header and its keywords disagree on where the events begin, at byte {both}";
        (long begin, long count) = OnlyPlausible(fitting) ?? throw Keywords.Damaged(disagreement);
        OffsetWarning = $"{path}: {disagreement}. They were read from byte {begin:N0}, which fits the rest of the file.";
        return (start + begin, count);
    }

    // Events cannot begin within the keywords, and they do begin right after them unless padding lies between.
    private EventsPlace? OnlyPlausible(List<EventsPlace> places)
    {
        places.RemoveAll(place => texts.Exists(text => place.Begin >= text.Begin && place.Begin < text.End));
        places.Sort((a, b) => a.Begin.CompareTo(b.Begin));
        if (places.Count < 2)
            return places.Count == 0 ? null : places[0];
        bool followsText = texts.Exists(text => places[0].Begin == text.End + 1);
        bool afterPadding = Segment(places[0].Begin - 1, places[1].Begin - 1) is { } between && IsPadding(between.AsSpan(1));
        return followsText && !afterPadding ? places[0] : null;
    }

    private static bool IsPadding(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept(" \0"u8);

    // The supplement should begin with the delimiter. Some lack it, some have their own, and some hold other things than text.
    private void AddSupplement(byte delimiter)
    {
        if (!long.TryParse(Keywords["$BEGINSTEXT"], CultureInfo.InvariantCulture, out long begin)
            || !long.TryParse(Keywords["$ENDSTEXT"], CultureInfo.InvariantCulture, out long end)
            || Segment(begin, end) is not { } segment)
            return;
        ReadOnlySpan<byte> text = new ReadOnlySpan<byte>(segment).Trim(" \0"u8);
        if (text.IsEmpty || (text[0] != delimiter && delimiter != 0 && text.Contains((byte)0)))
            return;
        bool hasOwnDelimiter = text[0] == text[^1] && !char.IsLetterOrDigit((char)text[0]);
        Keywords.Add(text, hasOwnDelimiter ? text[0] : delimiter);
        texts.Add(new(begin, end));
    }

    // The end is often off by one, and may include padding. Anything more means that the count or the widths are wrong.
    private long EventsIn(long begin, long end, long? claimed, int eventSize)
    {
        const int LongestPadding = 1 << 16;
        long size = end - begin + 1, events = claimed ?? ((size + (eventSize > 1 ? 1 : 0)) / eventSize);
        long spare = size - (events * eventSize);
        if (events < 0 || spare < -1 || begin + (events * eventSize) > Size)
            return -1;
        bool padded = spare <= 1 || (spare <= LongestPadding && Segment(end - spare + 1, end) is { } rest && IsPadding(rest));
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
        if (begin < HeaderSize || end <= begin || end > Size || end - begin > LongestText)
            return null;
        byte[] segment = new byte[Math.Min(end + 1, Size) - begin];
        bytes.Read(start + begin, segment);
        return segment;
    }

    private sealed record Bounds(long Begin, long End);

    private sealed record EventsPlace(long Begin, long Events);
}
