using System.Globalization;

namespace MultiFit.Tables.Values;

/// <summary>A number of up to 38 significant digits, which holds any 64-bit integer and any decimal of Spark's.</summary>
internal readonly record struct ExactNumber : IComparable<ExactNumber>
{
    /// <summary>From here on, neighbouring integers can share a double.</summary>
    public const long FirstUnsafeInteger = 1L << 53;

    private const int Precision = 38;

    private static readonly Int128[] PowersOfTen = MakePowers();

    // The value is digits · 10^exponent. Unless it is zero, digits has exactly 38 of them, so equal numbers have equal fields.
    private readonly Int128 digits;
    private readonly int exponent;

    public ExactNumber(Int128 unscaled, int scale)
    {
        if (unscaled == 0)
            return;
        UInt128 size = unscaled < 0 ? (UInt128)(-(unscaled + 1)) + 1 : (UInt128)unscaled;

        // 1233 / 4096 is just under log10(2), so this many bits make this many digits, or one more.
        int length = (int)((UInt128.Log2(size) + 1) * 1233 >> 12);
        length += size >= (UInt128)PowersOfTen[length] ? 1 : 0;
        digits = length > Precision ? unscaled / 10 : unscaled * PowersOfTen[Precision - length];
        exponent = length - Precision - scale;
    }

    /// <summary>The shortest decimal that reads back as this double; for an infinity, one beyond all doubles.</summary>
    public static ExactNumber Of(double value) =>
        double.IsInfinity(value) ? new(Math.Sign(value), -400) : Parse(value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Reads text that is known to be a finite number, with a point or a comma as its decimal mark.</summary>
    public static ExactNumber Parse(ReadOnlySpan<char> text)
    {
        int e = text.IndexOfAny('e', 'E');
        int scale = e < 0 ? 0 : -(int)Math.Clamp(double.Parse(text[(e + 1)..], CultureInfo.InvariantCulture), -400, 400);
        Int128 unscaled = 0;
        bool inFraction = false;
        foreach (char c in e < 0 ? text : text[..e])
        {
            inFraction |= c is '.' or ',';
            if (!char.IsAsciiDigit(c))
                continue;
            bool fits = unscaled < PowersOfTen[Precision - 1];
            unscaled = fits ? (10 * unscaled) + (c - '0') : unscaled;
            scale += (inFraction ? 1 : 0) - (fits ? 0 : 1);
        }

        return new(text[0] == '-' ? -unscaled : unscaled, scale);
    }

    public int CompareTo(ExactNumber other)
    {
        int sign = Int128.Sign(digits);
        return sign != Int128.Sign(other.digits) || exponent == other.exponent
            ? digits.CompareTo(other.digits)
            : sign * exponent.CompareTo(other.exponent);
    }

    /// <summary>The number times 10^<paramref name="scale"/>, if that is an integer of up to 38 digits.</summary>
    public Int128? Unscaled(int scale)
    {
        int shift = digits == 0 ? 0 : -(exponent + scale);
        return shift is >= 0 and <= Precision && digits % PowersOfTen[shift] == 0 ? digits / PowersOfTen[shift] : null;
    }

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        Span<char> text = stackalloc char[64];
        text.TryWrite(CultureInfo.InvariantCulture, $"{digits}E{exponent}", out int length);
        return double.Parse(text[..length], CultureInfo.InvariantCulture);
    }

    /// <summary>Plain digits, with no exponent and no trailing zeros.</summary>
    public override string ToString()
    {
        if (digits == 0)
            return "0";
        string figures = Int128.Abs(digits).ToString(CultureInfo.InvariantCulture).TrimEnd('0');
        int whole = Precision + exponent;
        string size = whole <= 0 ? $"0.{new string('0', -whole)}{figures}"
            : whole >= figures.Length ? figures.PadRight(whole, '0')
            : figures.Insert(whole, ".");
        return digits < 0 ? "-" + size : size;
    }

    private static Int128[] MakePowers()
    {
        var powers = new Int128[Precision + 1];
        powers[0] = 1;
        for (int i = 1; i < powers.Length; i++)
            powers[i] = 10 * powers[i - 1];
        return powers;
    }
}
