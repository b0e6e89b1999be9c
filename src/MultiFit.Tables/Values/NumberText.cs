using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MultiFit.Tables.Values;

/// <summary>
/// Numbers as text: a sign, digits with one decimal mark, and an exponent; or Inf or Infinity. Nothing else, and no padding.
/// </summary>
internal static class NumberText
{
    private const int DigitsOfAnInteger = 19;

    // All that a double holds exactly.
    private static readonly double[] PowersOfTen =
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    public static bool TryParse(ReadOnlySpan<char> text, char decimalMark, out double value) =>
        TryParse(text, decimalMark, out value, out _);

    /// <summary>Gives the nearest double, and says if the number is one of the <see cref="FineNumbers"/>.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char decimalMark, out double value, out bool fine)
    {
        (value, fine) = (0, false);
        if (text.IsEmpty)
            return false;
        int start = (text[0] == '-' ? 1 : 0) | (text[0] == '+' ? 1 : 0), decimals = 0, exponent = 0;
        ulong mantissa = 0;
        int end = TakeDigits(text, start, ref mantissa), digits = end - start;
        if (end < text.Length && text[end] == decimalMark)
        {
            decimals = TakeDigits(text, end + 1, ref mantissa) - end - 1;
            (end, digits) = (end + 1 + decimals, digits + decimals);
        }

        if (digits == 0)
            return TryParseInfinity(text, start, out value);
        if (end < text.Length && !TryParseExponent(text[end..], out exponent))
            return false;
        if (digits > FineNumbers.DigitsOfADouble)
            digits -= LeadingZeros(text[start..end], decimalMark);

        if (digits > DigitsOfAnInteger || !TryDivide(mantissa, decimals - exponent, out value))
            value = ParseSlowly(text[start..], decimalMark);
        fine = end == text.Length && FineNumbers.IsFineText(digits, value);

        // Signs come at random, so the sign bit is set without a branch.
        long sign = (text[0] == '-' ? 1L : 0L) << 63;
        value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) | sign);
        return true;
    }

    private static int LeadingZeros(ReadOnlySpan<char> figures, char decimalMark)
    {
        int zeros = 0;
        for (int at = 0; at < figures.Length && (figures[at] == '0' || figures[at] == decimalMark); at++)
            zeros += figures[at] == '0' ? 1 : 0;
        return zeros;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeDigits(ReadOnlySpan<char> text, int at, ref ulong mantissa)
    {
        ulong sum = mantissa;
        for (; BitConverter.IsLittleEndian && at + 4 <= text.Length; at += 4)
        {
            // Four characters are the four 16-bit lanes of a word, the first lowest. Less '0' (0x30), "1234" is 4|3|2|1.
            // A lane is a digit if it is below 0x80 both as it is and with 0x76 added, since 9 + 0x76 = 0x7F.
            // Times 1000|100|10|1, the top lane gathers 1·1000 + 2·100 + 3·10 + 4·1, and no lower lane carries into it.
            ref byte next = ref Unsafe.As<char, byte>(ref Unsafe.Add(ref MemoryMarshal.GetReference(text), at));
            ulong four = Unsafe.ReadUnaligned<ulong>(ref next) - 0x0030_0030_0030_0030;
            if (((four | (four + 0x0076_0076_0076_0076)) & 0xFF80_FF80_FF80_FF80) != 0)
                break;
            sum = (10_000 * sum) + ((four * 0x03E8_0064_000A_0001) >> 48);
        }

        for (; (uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9; at++)
            sum = (10 * sum) + (uint)(text[at] - '0');
        mantissa = sum;
        return at;
    }

    // A quotient of exact operands is correctly rounded. A longer mantissa is not exact, so the quotient is mended by its
    // remainder, unless the sum lies so near the middle of two doubles that the remainder's own rounding could decide.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryDivide(ulong mantissa, int power, out double value)
    {
        value = 0;
        double[] powers = PowersOfTen;
        if ((uint)power >= (uint)powers.Length)
            return false;

        // A double holds 53 bits, so a longer mantissa is split: its top 53 bits are high, and its bottom 11 (of 2,048) low.
        ulong low = mantissa < 1UL << 53 ? 0 : mantissa & 0x7FF;
        double divisor = powers[power], high = mantissa < 1UL << 53 ? (long)mantissa : 2048.0 * (long)(mantissa >> 11);
        double quotient = value = high / divisor;
        if (low == 0)
            return true;
        double rest = (Math.FusedMultiplyAdd(-quotient, divisor, high) + (long)low) / divisor;
        value = quotient + (rest * (1 + 1e-12));
        return value == quotient + (rest * (1 - 1e-12));
    }

    private static double ParseSlowly(ReadOnlySpan<char> text, char decimalMark)
    {
        ReadOnlySpan<char> withPoint = decimalMark == '.' ? text : text.ToString().Replace(decimalMark, '.');
        return double.Parse(withPoint, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    private static bool TryParseExponent(ReadOnlySpan<char> text, out int exponent)
    {
        int start = text.Length > 1 && text[1] is '-' or '+' ? 2 : 1;
        ulong size = 0;
        bool valid = text[0] is 'e' or 'E' && text.Length > start && TakeDigits(text, start, ref size) == text.Length;

        // A longer one is beyond the table of powers whatever its value.
        exponent = text.Length > 8 ? 1 << 30 : start == 2 && text[1] == '-' ? -(int)size : (int)size;
        return valid;
    }

    private static bool TryParseInfinity(ReadOnlySpan<char> text, int start, out double value)
    {
        value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return text[start..].Equals("inf", StringComparison.OrdinalIgnoreCase)
            || text[start..].Equals("infinity", StringComparison.OrdinalIgnoreCase);
    }
}
