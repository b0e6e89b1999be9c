using System.Globalization;
using System.Net;
using System.Text;

namespace MultiFit.Report.Text;

/// <summary>
/// The user's text as it is shown: of bounded length, with nothing that XML forbids or that rearranges what stands beside it.
/// </summary>
internal static class DisplayText
{
    public const int NameLength = 120;
    public const int SentenceLength = 1_000;

    public static string Markup(string text, int longest = SentenceLength) => WebUtility.HtmlEncode(Of(text, longest));

    /// <summary>Long text loses its middle, since long names often differ only at their ends.</summary>
    public static string Of(string text, int longest)
    {
        if (text.Length <= longest)
            return Visible(text);
        int head = 2 * longest / 3, tail = text.Length - (longest / 3);
        head -= char.IsLowSurrogate(text[head]) ? 1 : 0;
        tail += char.IsLowSurrogate(text[tail]) ? 1 : 0;
        return $"{Visible(text.AsSpan(0, head))}…{Visible(text.AsSpan(tail))}";
    }

    // Half of a surrogate pair comes out of the enumeration as U+FFFD.
    private static string Visible(ReadOnlySpan<char> text)
    {
        var shown = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            shown.Append(rune.Value switch
            {
                '\n' => @"\n",
                '\r' => @"\r",
                '\t' => @"\t",
                _ when IsInvisible(rune) => string.Create(CultureInfo.InvariantCulture, $@"\u{rune.Value:X4}"),
                _ => rune.ToString(),
            });
        }

        return shown.ToString();
    }

    // Controls, line separators, overrides of the writing direction, and the two code points that are not characters in XML.
    private static bool IsInvisible(Rune rune) =>
        Rune.IsControl(rune) || rune.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF;
}
