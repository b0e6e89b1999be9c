namespace MultiFit.Tables.Values;

/// <summary>Numbers as they are written for people: grouped digits, a typographic minus, full-width figures.</summary>
internal static class NumberStyling
{
    /// <summary>
    /// The text in ASCII and without its thousands marks, if those stand where they should; else the text as it was.
    /// </summary>
    public static ReadOnlySpan<char> Plain(ReadOnlySpan<char> text, char? thousandsMark, char decimalMark)
    {
        if (text.ContainsAnyExceptInRange(' ', '~'))
            text = InAscii(text);
        return thousandsMark is { } mark && IsGrouped(text, mark, decimalMark)
            ? text.ToString().Replace(mark.ToString(), "", StringComparison.Ordinal)
            : text;
    }

    /// <summary>
    /// Whether the one mark in a number could part its thousands. A point is suspected only where decimal commas are usual.
    /// </summary>
    public static bool MayBeGrouped(ReadOnlySpan<char> number, char mark, bool pointMayGroup) =>
        (mark == ',' || pointMayGroup) && IsGrouped(number, mark, mark == ',' ? '.' : ',');

    /// <summary>The marks of a number that can be read in no other way, such as 1,234.5, 1,234,567, 1 234,5 or 1'234.</summary>
    public static (char Thousands, char? Decimal)? MarksShownBy(string text)
    {
        // "12 345" with a plain space may be two numbers that have lost their delimiter, and 1.234.567 a version.
        string ascii = InAscii(text);
        bool point = ascii.Contains('.'), comma = ascii.Contains(',');
        if ((point || ascii.AsSpan().Count(',') > 1) && IsGrouped(ascii, ',', '.'))
            return (',', '.');
        if (comma && IsGrouped(ascii, '.', ','))
            return ('.', ',');

        char? decimalMark = point ? '.' : comma ? ',' : null;
        bool mayBeTwoNumbers = decimalMark is null && text.Contains(' ');
        if (!mayBeTwoNumbers && IsGrouped(ascii, ' ', decimalMark ?? '.'))
            return (' ', decimalMark);
        return IsGrouped(ascii, '\'', decimalMark ?? '.') ? ('\'', decimalMark) : null;
    }

    private static bool IsGrouped(ReadOnlySpan<char> text, char mark, char decimalMark)
    {
        ReadOnlySpan<char> whole = text is ['-' or '+', .. var rest] ? rest : text;
        int point = whole.IndexOf(decimalMark);
        if (point >= 0 && whole[(point + 1)..].ContainsAnyExceptInRange('0', '9'))
            return false;
        whole = point < 0 ? whole : whole[..point];
        for (int i = 0; i < whole.Length; i++)
        {
            if ((whole.Length - i) % 4 == 0 ? whole[i] != mark : !char.IsAsciiDigit(whole[i]))
                return false;
        }

        return whole.Length > 4 && whole[0] is >= '1' and <= '9';
    }

    /// <summary>The text with typographic and full-width characters replaced by their ASCII kin.</summary>
    public static string InAscii(ReadOnlySpan<char> text)
    {
        char[] ascii = text is [.., '∞'] ? [.. text[..^1], 'i', 'n', 'f'] : [.. text];
        for (int i = 0; i < ascii.Length; i++)
        {
            ascii[i] = ascii[i] switch
            {
                '−' => '-',
                '\u00A0' or '\u202F' => ' ',
                '’' => '\'',
                >= '！' and <= '～' => (char)(ascii[i] - '！' + '!'),
                _ => ascii[i],
            };
        }

        return new(ascii);
    }
}
