namespace MultiFit.Statistics;

/// <summary>Whether a table's correlation differs between two runs, each with its own cuts. The test is approximate.</summary>
internal static class ShiftTest
{
    private const double MostMovedShare = 0.1;

    // Twice the 1/N of a table with fixed cuts. With 1/N, the noise of estimated cuts raises false alarms under strong
    // dependence.
    private const double VarianceTimesRows = 2;

    /// <summary>The correlation φ of the two halves' indicators.</summary>
    public static double Correlation(TableCounts table) =>
        table.Determinant / Math.Sqrt((double)table.XLow * table.XHigh * table.YLow * table.YHigh);

    /// <summary>False where ties moved a cut, so that the halves are not the same in both runs.</summary>
    public static bool AreComparable(TableCounts before, TableCounts after)
    {
        double Moved(long then, long now) => Math.Abs(((double)then / before.Total) - ((double)now / after.Total));
        return Math.Max(Moved(before.XLow, after.XLow), Moved(before.YLow, after.YLow)) <= MostMovedShare;
    }

    public static double LogP(TableCounts before, TableCounts after)
    {
        double difference = Correlation(after) - Correlation(before);
        double variance = (VarianceTimesRows / before.Total) + (VarianceTimesRows / after.Total);
        return ChiSquare.LogUpperTail(difference * difference / variance);
    }
}
