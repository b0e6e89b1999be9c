using System.Numerics;
using MultiFit.Engine;
using MultiFit.Grids;
using MultiFit.Partitions;

namespace MultiFit.Shapes;

/// <summary>
/// Finds a U, or an inverted one, in a pair's grid: one column's mean rank has two clear arms of like height, and no other turn.
/// So a wave, a ring, a cross, a funnel and a J get no name.
/// </summary>
internal static class UShapes
{
    // Arms are measured in quarters or eighths, and other turns are looked for in finer bands too.
    private const int RowsOfABand = 25, RowsOfAFineBand = 10, DeepestForArms = 3;

    private const double LeastArm = 0.1, LeastErrorsOfAnArm = 4, LeastShareOfOtherArm = 1 / 3.0, LeastShareOfRowsAtAnEnd = 0.03;
    private const double SlightestTurnAsShareOfArm = 0.15, ErrorsOfATurn = 2.5, ErrorsOfAFineTurn = 3.5;

    // Seen from Y, a funnel in which Y spreads as X grows is a U too. So a U on its side must be close to a curve.
    private const double LeastExplainedOnItsSide = 0.5;

    public static Turn? Of(SamplePair columns, PairSize pair)
    {
        // Categories may be in no order but the alphabet's.
        if (pair.X.Column.Kind == ColumnKind.Category || pair.Y.Column.Kind == ColumnKind.Category)
            return null;
        foreach (bool alongX in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (ShapeKind kind in (ReadOnlySpan<ShapeKind>)[ShapeKind.U, ShapeKind.InvertedU])
            {
                if (BandOfTurn(pair, alongX, kind) is not { } band)
                    continue;
                return alongX
                    ? new Turn(kind, columns.X, columns.Y, pair.X.Partition!, band)
                    : new Turn(kind, columns.Y, columns.X, pair.Y.Partition!, band);
            }
        }

        return null;
    }

    private static Node? BandOfTurn(PairSize pair, bool alongX, ShapeKind kind)
    {
        long rows = pair.Grid.Complete;
        int DepthFor(int rowsOfABand, int most) => Math.Clamp(BitOperations.Log2((ulong)(rows / rowsOfABand)), 2, most);
        int depth = DepthFor(RowsOfABand, DeepestForArms), sign = kind == ShapeKind.U ? 1 : -1;
        var profile = new RankProfile(pair, alongX, depth, sign);
        double slightestTurn = SlightestTurnAsShareOfArm * profile.Height;
        if (!HasTwoArms(profile, rows) || profile.Wavers(slightestTurn, ErrorsOfATurn))
            return null;
        if (!alongX && profile.Explained < LeastExplainedOnItsSide)
            return null;
        var fine = new RankProfile(pair, alongX, DepthFor(RowsOfAFineBand, Grid.Depth), sign);
        if (fine.Wavers(2 * slightestTurn, ErrorsOfAFineTurn))
            return null;

        OrderedLeaves along = alongX ? pair.X : pair.Y;
        Node leaf = along.Leaves[Array.IndexOf(along.BandsAt(depth), profile.Lowest)].Node;
        return leaf.Depth <= depth ? leaf : leaf.Ancestors().First(node => node.Depth == depth);
    }

    private static bool HasTwoArms(RankProfile profile, long rows)
    {
        int[] ends = [0, profile.Rows.Length - 1];
        return Array.TrueForAll(ends, end =>
            profile.Rise(profile.Lowest, end) >= Math.Max(LeastArm, LeastShareOfOtherArm * profile.Height)
            && profile.Errors(profile.Lowest, end) >= LeastErrorsOfAnArm
            && profile.Rows[end] >= LeastShareOfRowsAtAnEnd * rows);
    }
}
