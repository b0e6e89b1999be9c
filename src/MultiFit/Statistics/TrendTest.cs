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

        return StratifiedTest.Of(blocks);
    }
}
