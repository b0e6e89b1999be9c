using System.Globalization;
using csFastFloat;

namespace MultiFit.IO.Delimited;

/// <summary>Numbers as text: a sign, digits with one decimal mark, and an exponent; or Inf or Infinity. Nothing else, and no padding.</summary>
internal static class NumberText
{
    private const int DigitsAlwaysDistinct = 15, DigitsOfADouble = 17;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    public static bool TryParse(ReadOnlySpan<char> text, char decimalMark, out double value) => TryParse(text, decimalMark, out value, out _);

    /// <summary>
    /// Gives the nearest double, and says if the number is so fine that another might share it. Numbers with an exponent, and small ones
    /// of up to 17 digits, are how programs print doubles, and count as those doubles.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, char decimalMark, out double value, out bool fine)
    {
        (value, fine) = (0, false);
        if (text.IsEmpty)
            return false;
        int start = text[0] is '-' or '+' ? 1 : 0, at = start, mark = -1;
        ulong mantissa = 0;
        for (; at < text.Length; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
                mantissa = (10 * mantissa) + digit;
            else if (text[at] == decimalMark && mark < 0)
                mark = at;
            else
                break;
        }

        int digits = at - start - (mark < 0 ? 0 : 1);
        if (digits == 0)
            return TryParseInfinity(text, start, out value);
        if (at == text.Length && digits <= DigitsAlwaysDistinct)
        {
            // Both operands are exact, so the quotient is correctly rounded.
            value = (long)mantissa / PowersOfTen[mark < 0 ? 0 : at - mark - 1];
            value = text[0] == '-' ? -value : value;
            return true;
        }

        if ((at < text.Length && !IsExponent(text[at..])) || !FastDoubleParser.TryParseDouble(text, out value, NumberStyles.Float, decimalMark))
            return false;
        fine = at == text.Length && double.IsFinite(value) && (Math.Abs(value) >= 1e9 || (digits > DigitsOfADouble && IsLong(text[start..], decimalMark)));
        return true;
    }

    private static bool IsLong(ReadOnlySpan<char> number, char decimalMark)
    {
        int first = number.IndexOfAnyExcept('0', decimalMark);
        return first >= 0 && number.Length - first - (number[first..].Contains(decimalMark) ? 1 : 0) > DigitsOfADouble;
    }

    private static bool IsExponent(ReadOnlySpan<char> text)
    {
        int start = text.Length > 1 && text[1] is '-' or '+' ? 2 : 1;
        return text[0] is 'e' or 'E' && text.Length > start && !text[start..].ContainsAnyExceptInRange('0', '9');
    }

    private static bool TryParseInfinity(ReadOnlySpan<char> text, int start, out double value)
    {
        value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return text[start..].Equals("inf", StringComparison.OrdinalIgnoreCase) || text[start..].Equals("infinity", StringComparison.OrdinalIgnoreCase);
    }
}
