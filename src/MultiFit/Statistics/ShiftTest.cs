namespace MultiFit.Statistics;

/// <summary>Whether a table's correlation differs between two runs, each with its own cuts. The test is approximate.</summary>
internal static class ShiftTest
{
    private const double MostMovedShare = 0.1;

    // Without ties a cut halves its rows, to within one.
    private const double MostShareOfRounding = 0.01;

    // Twice the 1/N of a table with fixed cuts. With 1/N, the noise of estimated cuts raises false alarms under strong
    // dependence.
    private const double VarianceTimesRows = 2;

    /// <summary>The correlation φ of the two halves' indicators.</summary>
    public static double Correlation(TableCounts table) =>
        table.Determinant / Math.Sqrt((double)table.XLow * table.XHigh * table.YLow * table.YHigh);

    /// <summary>How far the lower halves' shares of a table moved.</summary>
    public static (double X, double Y) Moves(TableCounts before, TableCounts after)
    {
        double Moved(long then, long now) => Math.Abs(((double)then / before.Total) - ((double)now / after.Total));
        return (Moved(before.XLow, after.XLow), Moved(before.YLow, after.YLow));
    }

    /// <summary>
    /// Whether ties moved a cut so far that a half is not the same in both runs. A half's share of a table also moves when the
    /// dependence does, so the cut must have moved among all the rows that it divides, too.
    /// </summary>
    public static bool IsMovedByTies(double inTable, double inAllItsRows) =>
        inTable > MostMovedShare && inAllItsRows > MostShareOfRounding;

    public static double LogP(TableCounts before, TableCounts after)
    {
        double difference = Correlation(after) - Correlation(before);
        double variance = (VarianceTimesRows / before.Total) + (VarianceTimesRows / after.Total);
        return ChiSquare.LogUpperTail(difference * difference / variance);
    }
}
