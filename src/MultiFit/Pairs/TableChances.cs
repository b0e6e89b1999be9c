using System.Runtime.CompilerServices;
using MultiFit.Statistics;

namespace MultiFit.Pairs;

/// <summary>A quick floor under Fisher's p: the probability of the observed table alone, less a margin for rounding.</summary>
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
