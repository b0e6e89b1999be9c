using System.Runtime.CompilerServices;

namespace MultiFit.Statistics;

/// <summary>Walks through the tables of the same margins, one row less in N00 at each step.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct Descent(TableCounts start)
{
    private double n00 = start.N00, n01 = start.N01, n10 = start.N10, n11 = start.N11;

    /// <summary>The next table's probability over this one's, which is 0 past the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Step()
    {
        n01++;
        n10++;
        double ratio = n00 * n11 / (n01 * n10);
        n00--;
        n11--;
        return ratio;
    }
}
