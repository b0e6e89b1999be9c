using System.Runtime.CompilerServices;
using MultiFit.Runtime;

namespace MultiFit.Statistics;

/// <summary>
/// The probability of a 2×2 table given its margins, in the saddle-point form of Loader (2000), "Fast and accurate computation of
/// binomial probabilities". Differences of log-gammas lose their digits near a total of 1e10; this keeps about 14 at any total.
/// </summary>
internal static class Hypergeometric
{
    private const int Tabulated = 32;

    // ln k! − (k ln k − k + ½ ln 2πk), for the k at which Stirling's series is too coarse.
    private static readonly double[] SmallStirlingErrors = TabulateStirlingErrors();

    /// <summary>No margin may be zero. Tables that are mirror images get exactly the same figure.</summary>
    [MethodImpl(Hot.Loop)]
    public static double LogProbability(TableCounts table)
    {
        table = Canonical(table);
        double roots = (double)table.XLow * table.XHigh * table.YLow * table.YHigh / table.Total;
        double errors = StirlingError(table.XLow) + StirlingError(table.XHigh) + StirlingError(table.YLow)
            + StirlingError(table.YHigh) - StirlingError(table.Total);
        double circles = Math.Tau * Math.Tau * Math.Tau;
        foreach (long cell in (ReadOnlySpan<long>)[table.N00, table.N01, table.N10, table.N11])
        {
            if (cell == 0)
                continue;
            roots /= cell;
            circles /= Math.Tau;
            errors -= StirlingError(cell);
        }

        return (0.5 * Math.Log(roots * circles)) + errors - HalfDeviance(table);
    }

    /// <summary>Σ O·ln(O/E) over the four cells, without the cancellation that the plain sum suffers near independence.</summary>
    [MethodImpl(Hot.Loop)]
    public static double HalfDeviance(TableCounts table)
    {
        double total = table.Total, excess = table.Determinant / total;
        return CellDeviance(table.N00, (double)table.XLow * table.YLow / total, excess)
            + CellDeviance(table.N11, (double)table.XHigh * table.YHigh / total, excess)
            + CellDeviance(table.N01, (double)table.XLow * table.YHigh / total, -excess)
            + CellDeviance(table.N10, (double)table.XHigh * table.YLow / total, -excess);
    }

    /// <summary>
    /// The one of a table's eight mirror images whose N00 ≤ N11 fall short of expectation and whose N01 ≤ N10. Testing that one
    /// makes p-values equal to the last bit when X and Y, or a column's halves, change places.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TableCounts Canonical(TableCounts table)
    {
        long a = Math.Min(table.N00, table.N11), d = Math.Max(table.N00, table.N11);
        long b = Math.Min(table.N01, table.N10), c = Math.Max(table.N01, table.N10);
        double determinant = table.Determinant;
        return determinant < 0 || (determinant == 0 && a <= b) ? new TableCounts(a, b, c, d) : new TableCounts(b, a, d, c);
    }

    // O·ln(O/E) − (O − E), given O − E exactly.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double CellDeviance(long observed, double expected, double excess)
    {
        if (observed == 0)
            return expected;
        double v = excess / (observed + expected);
        if (Math.Abs(v) >= 0.1)
            return (observed * Math.Log(observed / expected)) - excess;

        // ln(O/E) = 2·atanh(v), whose series is within 1e-17 after eight terms.
        double w = v * v;
        double lastTerms = (1.0 / 9) + (w * ((1.0 / 11) + (w * ((1.0 / 13) + (w / 15)))));
        double series = (1.0 / 3) + (w * ((1.0 / 5) + (w * ((1.0 / 7) + (w * lastTerms)))));
        return (excess * v) + (2.0 * observed * v * w * series);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double StirlingError(long k)
    {
        if (k < Tabulated)
            return SmallStirlingErrors[k];
        double inverse = 1.0 / k, w = inverse * inverse;
        return inverse * ((1.0 / 12) - (w * ((1.0 / 360) - (w * ((1.0 / 1260) - (w / 1680))))));
    }

    private static double[] TabulateStirlingErrors()
    {
        double[] errors = new double[Tabulated];
        double factorial = 1;
        for (int k = 1; k < Tabulated; k++)
        {
            factorial *= k;
            errors[k] = Math.Log(factorial * Math.Exp(k) / (Math.Pow(k, k) * Math.Sqrt(Math.Tau * k)));
        }

        return errors;
    }
}
