using System.Runtime.CompilerServices;

namespace MultiFit;

/// <summary>
/// A 2×2 table. The first digit is the half of the X column and the second that of the Y column; 0 is the lower half.
/// </summary>
/// <param name="N00">X low, Y low.</param>
/// <param name="N01">X low, Y high.</param>
/// <param name="N10">X high, Y low.</param>
/// <param name="N11">X high, Y high.</param>
public readonly record struct TableCounts(long N00, long N01, long N10, long N11)
{
    internal const double NormalQuantile975 = 1.959963984540054;

    /// <summary>The rows in the table.</summary>
    public long Total => N00 + N01 + N10 + N11;

    /// <summary>
    /// The sample odds ratio, above 1 when Y rises with X. If a cell is empty, 0.5 is added to each, so it is always finite.
    /// </summary>
    public double OddsRatio => (N00 + Padding) * (N11 + Padding) / ((N01 + Padding) * (N10 + Padding));

    /// <summary>
    /// Woolf's 95% interval of <see cref="OddsRatio"/>. It takes no account of the table having been picked from many.
    /// </summary>
    public (double Low, double High) OddsRatioInterval
    {
        get
        {
            double variance = (1 / (N00 + Padding)) + (1 / (N01 + Padding)) + (1 / (N10 + Padding)) + (1 / (N11 + Padding));
            double factor = Math.Exp(NormalQuantile975 * Math.Sqrt(variance));
            return (OddsRatio / factor, OddsRatio * factor);
        }
    }

    /// <summary>Whether the upper halves go together more often than independence would have it.</summary>
    public bool Rises => Determinant > 0;

    internal long XLow => N00 + N01;

    internal long XHigh => N10 + N11;

    internal long YLow => N00 + N10;

    internal long YHigh => N01 + N11;

    /// <summary>N00·N11 − N01·N10, formed exactly: near independence the two products cancel.</summary>
    internal double Determinant
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Total <= int.MaxValue ? (N00 * N11) - (N01 * N10) : WideDeterminant();
    }

    /// <summary>Whether no cell is negative.</summary>
    internal bool IsPossible => (N00 | N01 | N10 | N11) >= 0;

    /// <summary>The variance of N00 given the margins, which is 0 if one of them is empty.</summary>
    internal double Variance
    {
        get
        {
            double total = Total, margins = (double)XLow * XHigh * YLow * YHigh;
            return margins == 0 ? 0 : margins / (total * total * (total - 1));
        }
    }

    // A call here would push the sums of the loop that follows it out of their registers.
    internal TableCounts WithYSwapped
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(N01, N00, N11, N10);
    }

    private double Padding => N00 == 0 || N01 == 0 || N10 == 0 || N11 == 0 ? 0.5 : 0;

    /// <summary>The table with the same margins and so many more rows in N00.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal TableCounts Shifted(long rows) => new(N00 + rows, N01 - rows, N10 - rows, N11 + rows);

    private double WideDeterminant() => (double)(((Int128)N00 * N11) - ((Int128)N01 * N10));
}
