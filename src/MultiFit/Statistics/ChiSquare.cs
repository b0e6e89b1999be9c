namespace MultiFit.Statistics;

/// <summary>The chi-square distribution.</summary>
internal static class ChiSquare
{
    /// <summary>
    /// With one degree of freedom, ln P(χ² ≥ statistic) = ln erfc √(statistic/2), to about 1e-13 at any size: by the power series
    /// of erf below 2, and by Laplace's continued fraction above (Abramowitz and Stegun 7.1.6 and 7.1.14).
    /// </summary>
    public static double LogUpperTail(double statistic)
    {
        double square = Math.Max(0, statistic) / 2, z = Math.Sqrt(square);
        if (z < 2)
        {
            double sum = z, term = z;
            for (int k = 1; term > 1e-17 * sum; k++)
                sum += term *= 2 * square / ((2 * k) + 1);
            return Math.Log(1 - (2 / Math.Sqrt(Math.PI) * Math.Exp(-square) * sum));
        }

        double fraction = z;
        for (int k = 10 + (int)(240 / square); k > 0; k--)
            fraction = z + (0.5 * k / fraction);
        return -square - Math.Log(fraction * Math.Sqrt(Math.PI));
    }

    /// <summary>
    /// ln P(χ² ≥ statistic), to about 1e-9. With x half the statistic, going from 2a degrees to 2a + 2 adds x^a·e^−x / Γ(a + 1)
    /// to the tail (Abramowitz and Stegun 26.4.8), so it is built up from one degree or two.
    /// </summary>
    public static double LogUpperTail(double statistic, int degrees)
    {
        if (statistic <= 0)
            return 0;
        double x = statistic / 2;
        (double a, double logTail, double logTerm) = degrees % 2 == 1
            ? (0.5, LogUpperTail(statistic), Math.Log(2 * Math.Sqrt(x / Math.PI)) - x)
            : (1, -x, Math.Log(x) - x);
        for (; 2 * a < degrees; a++)
        {
            logTail = Math.Max(logTail, logTerm) + Math.Log(1 + Math.Exp(-Math.Abs(logTail - logTerm)));
            logTerm += Math.Log(x / (a + 1));
        }

        return Math.Min(0, logTail);
    }
}
