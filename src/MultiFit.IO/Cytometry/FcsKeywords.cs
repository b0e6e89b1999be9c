using System.Globalization;
using System.Text;
using System.Text.Unicode;
using MultiFit.Tables.Values;

namespace MultiFit.IO.Cytometry;

/// <summary>The keywords of a data set's TEXT segments, whatever their letter case.</summary>
internal sealed class FcsKeywords(string path)
{
    private readonly Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A keyword's trimmed value; null if it is absent or blank.</summary>
    public string? this[string keyword] => values.GetValueOrDefault(keyword);

    /// <summary>Adds the keywords of a segment, which may begin with its delimiter. Those already known stay.</summary>
    public void Add(ReadOnlySpan<byte> segment, byte delimiter)
    {
        var value = new List<byte>();
        ReadOnlySpan<byte> rest = segment[0] == delimiter ? segment[1..] : segment;
        while (rest.IndexOf(delimiter) is >= 0 and var length)
        {
            // Within a value a doubled delimiter stands for one. Straight after a keyword it is an empty value, which FCS 2.0
            // allowed.
            string keyword = Decode(rest[..length]);
            int at = length + 1;
            for (value.Clear(); at < rest.Length; at++)
            {
                if (rest[at] == delimiter && (value.Count == 0 || at + 1 == rest.Length || rest[at + 1] != delimiter))
                    break;
                value.Add(rest[at]);
                at += rest[at] == delimiter ? 1 : 0;
            }

            if (Decode(value.ToArray()) is { Length: > 0 } text)
                values.TryAdd(keyword, text);
            rest = rest[Math.Min(at + 1, rest.Length)..];
        }
    }

    public string Required(string keyword) => this[keyword] ?? throw Damaged($"it lacks the keyword {keyword}");

    /// <summary>A count or an offset.</summary>
    public long? Whole(string keyword) => this[keyword] is not { } text ? null
        : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long value) && value < 1L << 60 ? value
        : throw Damaged($"{keyword} is {Excerpt.Of(text)}, where a count is needed");

    public double[] Numbers(string keyword) => Array.ConvertAll(this[keyword]?.Split(',') ?? [], text =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Damaged($"{keyword} is {Excerpt.Of(this[keyword])}, where a number is needed"));

    public InputException Damaged(string problem) => new($"{path} is a damaged FCS file: {problem}.");

    public InputException Unsupported(string feature) =>
        new($"{path} is an FCS file with {feature}, which is not supported. Export it again as FCS 3.1.");

    private static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes).Trim().Trim('\0');
}
