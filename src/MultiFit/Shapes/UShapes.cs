using System.Numerics;
using MultiFit.Engine;
using MultiFit.Grids;
using MultiFit.Results;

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
    private const double SlightestTurn = 0.03, ErrorsOfATurn = 2.5, ErrorsOfAFineTurn = 3.5;

    // Seen from Y, a funnel in which Y spreads as X grows is a U too. So a U on its side must be close to a curve.
    private const double LeastExplainedOnItsSide = 0.5;

    public static PairShape? Of(PairSize pair)
    {
        // Categories may be in no order but the alphabet's.
        if (pair.X.Column.Kind == ColumnKind.Category || pair.Y.Column.Kind == ColumnKind.Category)
            return null;
        return Along(pair, alongX: true, ShapeKind.U) ?? Along(pair, alongX: true, ShapeKind.InvertedU)
            ?? Along(pair, alongX: false, ShapeKind.U) ?? Along(pair, alongX: false, ShapeKind.InvertedU);
    }

    private static PairShape? Along(PairSize pair, bool alongX, ShapeKind kind)
    {
        long rows = pair.Grid.Complete;
        int DepthFor(int rowsOfABand, int most) => Math.Clamp(BitOperations.Log2((ulong)(rows / rowsOfABand)), 2, most);
        int depth = DepthFor(RowsOfABand, DeepestForArms), sign = kind == ShapeKind.U ? 1 : -1;
        var profile = new RankProfile(pair, alongX, depth, sign);
        if (!HasTwoArms(profile, rows) || profile.Wavers(SlightestTurn, ErrorsOfATurn))
            return null;
        if (!alongX && profile.Explained < LeastExplainedOnItsSide)
            return null;
        var fine = new RankProfile(pair, alongX, DepthFor(RowsOfAFineBand, Grid.Depth), sign);
        if (fine.Wavers(2 * SlightestTurn, ErrorsOfAFineTurn))
            return null;

        (OrderedLeaves along, OrderedLeaves other) = alongX ? (pair.X, pair.Y) : (pair.Y, pair.X);
        int[] bands = along.BandsAt(depth);
        Leaf first = along.Leaves[Array.IndexOf(bands, profile.Lowest)];
        Leaf last = along.Leaves[Array.LastIndexOf(bands, profile.Lowest)];
        string turn = FindingText.Condition(along.Column, Including(first.Low, above: true), Including(last.High, above: false));
        (string course, string extreme) = sign > 0 ? ("falls and then rises", "lowest") : ("rises and then falls", "highest");
        return new(kind, $"{other.Column.Name} {course} with {along.Column.Name}, and is {extreme} where {turn}");
    }

    // The same cut, said so that the band holds its ends: "7 ≤ month ≤ 9" is plainer than "6 < month < 10".
    private static Cut? Including(Cut? cut, bool above) =>
        cut is { Gap: { } gap } own ? own with { Value = above ? gap.Above : gap.Below, ValueIsHigh = above } : cut;

    private static bool HasTwoArms(RankProfile profile, long rows)
    {
        int[] ends = [0, profile.Rows.Length - 1];
        double taller = ends.Max(end => profile.Rise(profile.Lowest, end));
        return Array.TrueForAll(ends, end =>
            profile.Rise(profile.Lowest, end) >= Math.Max(LeastArm, LeastShareOfOtherArm * taller)
            && profile.Errors(profile.Lowest, end) >= LeastErrorsOfAnArm
            && profile.Rows[end] >= LeastShareOfRowsAtAnEnd * rows);
    }
}
