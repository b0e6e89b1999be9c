using MultiFit.Partitions;

namespace MultiFit.Statistics;

/// <summary>
/// A rank correlation with an exact null. The rows in one ring of X and one of Y make a 2×2 table of the two first cuts, which
/// counts by the product of the rings' weights.
/// </summary>
internal static class TrendTest
{
    /// <summary><paramref name="rowsIn"/> counts the rows in both a node of X and a node of Y.</summary>
    public static (double LogP, bool Rises) Of(
        IReadOnlyList<Ring> xRings, IReadOnlyList<Ring> yRings, Func<Node, Node, long> rowsIn) =>
        StratifiedTest.Of(Blocks(xRings, yRings, rowsIn));

    /// <summary>
    /// A quick floor under the logarithm of p. Each block's N00 is a sum of Bernoulli variables, so by the Berry–Esseen theorem,
    /// with Shevtsova's (2010) constant, either tail is within 0.56·Σ weight³·variance / σ³ of the normal one.
    /// </summary>
    public static double LogFloor(IReadOnlyList<WeightedTable> blocks)
    {
        double excess = 0, variance = 0, cubes = 0;
        foreach ((int weight, TableCounts counts) in blocks.Where(block => block.Counts.Variance > 0))
        {
            excess += weight * counts.Determinant / counts.Total;
            variance += counts.Variance * weight * weight;
            cubes += counts.Variance * weight * weight * weight;
        }

        if (variance == 0)
            return 0;
        double normalP = Math.Exp(ChiSquare.LogUpperTail(excess * excess / variance));
        return Math.Log(Math.Max(0, normalP - (2 * 0.56 * cubes / Math.Pow(variance, 1.5))));
    }

    public static List<WeightedTable> Blocks(
        IReadOnlyList<Ring> xRings, IReadOnlyList<Ring> yRings, Func<Node, Node, long> rowsIn)
    {
        var blocks = new List<WeightedTable>(xRings.Count * yRings.Count);
        foreach (Ring x in xRings)
        {
            foreach (Ring y in yRings)
            {
                var counts = new TableCounts(
                    rowsIn(x.Low, y.Low), rowsIn(x.Low, y.High), rowsIn(x.High, y.Low), rowsIn(x.High, y.High));
                blocks.Add(new WeightedTable(x.Weight * y.Weight, counts));
            }
        }

        return blocks;
    }
}
