namespace MultiFit.Statistics;

/// <summary>The chi-square distribution with one degree of freedom.</summary>
internal static class ChiSquare
{
    /// <summary>
    /// ln P(χ² ≥ statistic) = ln erfc √(statistic/2), to about 1e-13 at any size: by the power series of erf below 2, and by Laplace's
    /// continued fraction above (Abramowitz and Stegun 7.1.6 and 7.1.14).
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
}
