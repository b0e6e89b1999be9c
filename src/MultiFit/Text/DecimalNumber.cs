using System.Globalization;
using System.Numerics;

namespace MultiFit.Text;

/// <summary>The number <paramref name="Digits"/> · 10^<paramref name="Exponent"/>, exactly.</summary>
internal sealed record DecimalNumber(BigInteger Digits, int Exponent)
{
    private string Figures => BigInteger.Abs(Digits).ToString(CultureInfo.InvariantCulture);

    private string Sign => Digits.Sign < 0 ? "-" : "";

    /// <summary>Seventeen digits of a finite double, which always read back as it.</summary>
    public static DecimalNumber Of(double value) => Parse(value.ToString("E16", CultureInfo.InvariantCulture));

    /// <summary>Reads text that is known to be a finite number.</summary>
    public static DecimalNumber Parse(string text)
    {
        string[] parts = text.Split('E', 'e');
        int point = parts[0].IndexOf('.', StringComparison.Ordinal), decimals = point < 0 ? 0 : parts[0].Length - point - 1;
        int exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var digits = BigInteger.Parse(point < 0 ? parts[0] : parts[0].Remove(point, 1), CultureInfo.InvariantCulture);
        return new(digits, exponent - decimals);
    }

    /// <summary>
    /// Zero, then the three nearest numbers of one significant digit, the nearest first; then those of two digits, and so on. In
    /// an interval that ends at this number, none is shorter than the first of these, whether or not the end belongs to it.
    /// </summary>
    public IEnumerable<DecimalNumber> Roundings()
    {
        yield return new(0, 0);
        for (int dropped = Figures.Length - 1; dropped >= 0; dropped--)
        {
            var unit = BigInteger.Pow(10, dropped);
            BigInteger nearest = (Digits + (Digits.Sign * unit / 2)) / unit;
            int towards = nearest * unit <= Digits ? 1 : -1;
            yield return new(nearest, Exponent + dropped);
            yield return new(nearest + towards, Exponent + dropped);
            yield return new(nearest - towards, Exponent + dropped);
        }
    }

    public int CompareTo(DecimalNumber other)
    {
        int exponent = Math.Min(Exponent, other.Exponent);
        return In(exponent).CompareTo(other.In(exponent));
    }

    public double ToDouble() => double.Parse(Scientific(), CultureInfo.InvariantCulture);

    /// <summary>"-122.42", "1200". Zeros after the point make up <paramref name="leastDigits"/> significant digits.</summary>
    public string Plain(int leastDigits = 0)
    {
        if (Digits.IsZero)
            return "0";
        string figures = Figures.TrimEnd('0').PadRight(leastDigits, '0');
        int whole = Figures.Length + Exponent;
        if (whole <= 0)
            return $"{Sign}0.{new string('0', -whole)}{figures}";
        return Sign + (whole >= figures.Length ? figures.PadRight(whole, '0') : figures.Insert(whole, "."));
    }

    /// <summary>"1.5e-7".</summary>
    public string Scientific()
    {
        string figures = Figures, fraction = figures[1..].TrimEnd('0');
        string mantissa = fraction.Length > 0 ? $"{figures[0]}.{fraction}" : figures[..1];
        return string.Create(CultureInfo.InvariantCulture, $"{Sign}{mantissa}e{figures.Length + Exponent - 1}");
    }

    public override string ToString() => Math.Abs(ToDouble()) is 0 or (>= 1e-4 and < 1e15) ? Plain() : Scientific();

    private BigInteger In(int exponent) => Digits * BigInteger.Pow(10, Exponent - exponent);
}
