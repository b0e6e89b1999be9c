namespace MultiFit.Statistics;

/// <summary>The Cochran–Mantel–Haenszel test and the common odds ratio of 2×2 tables that are added one at a time.</summary>
internal struct MantelHaenszel
{
    private double excess;
    private double variance;
    private OddsSums odds;
    private OddsSums paddedOdds;

    public int Tables { get; private set; }

    /// <summary>
    /// With the continuity correction, which as in R's mantelhaen.test applies only to a difference of at least ½.
    /// </summary>
    public readonly double LogP
    {
        get
        {
            double difference = Math.Abs(excess) >= 0.5 ? Math.Abs(excess) - 0.5 : Math.Abs(excess);
            return ChiSquare.LogUpperTail(difference * difference / variance);
        }
    }

    /// <summary>
    /// The Mantel–Haenszel estimate and its 95% interval. Where it would be 0 or infinite, 0.5 is added to every cell.
    /// </summary>
    public readonly (double Estimate, double Low, double High) OddsRatio =>
        odds.IsFinite ? odds.Estimate() : paddedOdds.Estimate();

    public void Add(TableCounts table)
    {
        excess += table.Determinant / table.Total;
        variance += table.Variance;
        odds.Add(table.N00, table.N01, table.N10, table.N11);
        paddedOdds.Add(table.N00 + 0.5, table.N01 + 0.5, table.N10 + 0.5, table.N11 + 0.5);
        Tables++;
    }

    // The sums in the variance of Robins, Breslow and Greenland (1986).
    private struct OddsSums
    {
        private double with;
        private double against;
        private double withTerm;
        private double crossTerm;
        private double againstTerm;

        public readonly bool IsFinite => with > 0 && against > 0;

        public void Add(double a, double b, double c, double d)
        {
            double total = a + b + c + d, r = a * d / total, s = b * c / total, p = (a + d) / total, q = (b + c) / total;
            with += r;
            against += s;
            withTerm += p * r;
            crossTerm += (p * s) + (q * r);
            againstTerm += q * s;
        }

        public readonly (double Estimate, double Low, double High) Estimate()
        {
            double sum = (withTerm / (with * with)) + (crossTerm / (with * against)) + (againstTerm / (against * against));
            double logVariance = sum / 2;
            double ratio = with / against, factor = Math.Exp(TableCounts.NormalQuantile975 * Math.Sqrt(logVariance));
            return (ratio, ratio / factor, ratio * factor);
        }
    }
}
