using System.Runtime.CompilerServices;
using MultiFit.Statistics;

namespace MultiFit.Pairs;

/// <summary>Quick floors under Fisher's p, each less a margin for rounding.</summary>
internal sealed class TableChances
{
    // With more rows than this, counting a grid costs more than its tables do by the slower formula.
    private const int MostTabulated = 1 << 18;
    private const double Margin = 1e-3;

    private readonly double[] logFactorials;

    public TableChances(long rows)
    {
        logFactorials = new double[Math.Min(rows, MostTabulated) + 1];
        for (int k = 2; k < logFactorials.Length; k++)
            logFactorials[k] = logFactorials[k - 1] + Math.Log(k);
    }

    /// <summary>
    /// Slower, and far closer on a large table. Probabilities fall from the observed table outward, so the next m tables add up
    /// to at least m times the last of them; that is most at about variance / |excess| tables.
    /// </summary>
    public static double LogCloserFloor(TableCounts table)
    {
        table = Hypergeometric.Canonical(table);
        double excess = Math.Abs(table.Determinant / table.Total);
        long steps = (long)Math.Min(table.N00, table.Variance / (excess + Math.Sqrt(table.Variance)));
        return Math.Log(steps + 1) + Hypergeometric.LogProbability(table.Shifted(-steps)) - Margin;
    }

    /// <summary>The probability of the observed table alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogFloor(in TableCounts table)
    {
        double[] log = logFactorials;
        if (table.Total >= log.Length)
            return Hypergeometric.LogProbability(table) - Margin;
        double margins = log[table.XLow] + log[table.XHigh] + log[table.YLow] + log[table.YHigh];
        double cells = log[table.N00] + log[table.N01] + log[table.N10] + log[table.N11];
        return margins - cells - log[table.Total] - Margin;
    }
}
