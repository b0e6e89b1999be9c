using System.Globalization;

namespace MultiFit.Tables.Values;

/// <summary>Turns integers that stand for themselves divided by 10^<paramref name="scale"/> into doubles.</summary>
internal sealed class ScaledNumbers(int scale)
{
    private readonly double powerOfTen = double.Parse($"1e{Math.Abs(scale)}", CultureInfo.InvariantCulture);

    /// <summary>Of the values converted since this was cleared, those too fine for a double, by place; null if none is.</summary>
    public ExactNumber[]? Exact { get; set; }

    public void Convert(Int128 stored, Span<double> values, int index)
    {
        // These are the scales of seconds, milliseconds, microseconds and nanoseconds, in a column of microseconds.
        Int128 whole = scale switch
        {
            -6 => stored * 1_000_000,
            -3 => stored * 1000,
            0 => stored,
            3 => WholeThousands(stored),
            _ => Int128.MaxValue,
        };
        if (whole > -ExactNumber.FirstUnsafeInteger && whole < ExactNumber.FirstUnsafeInteger)
        {
            values[index] = (long)whole;
        }
        else if (scale is > 0 and <= 22 && stored > -FineNumbers.LeastLong && stored < FineNumbers.LeastLong)
        {
            // A quotient of exact operands is correctly rounded.
            values[index] = (long)stored / powerOfTen;
        }
        else
        {
            var exact = new ExactNumber(stored, scale);
            Exact ??= new ExactNumber[values.Length];
            Exact[index] = exact;
            bool isLong = scale == 0 && stored >= long.MinValue && stored <= long.MaxValue;
            values[index] = isLong ? (long)stored : exact.ToDouble();
        }
    }

    // Every timestamp of pandas comes this way, and a long divides far faster.
    private static Int128 WholeThousands(Int128 stored)
    {
        long narrow = (long)stored;
        if (narrow == stored)
            return narrow % 1000 == 0 ? narrow / 1000 : Int128.MaxValue;
        return stored % 1000 == 0 ? stored / 1000 : Int128.MaxValue;
    }
}
