namespace MultiFit.Statistics;

/// <summary>
/// The large-sample tests of a 2×2 table with no zero margin. Each gives the logarithms of p and of its corrected form.
/// </summary>
internal static class ApproximateTests
{
    public static double Pearson(TableCounts table) => Pearson(table, Math.Abs(table.Determinant));

    public static (double LogP, double LogCorrected) ChiSquareTest(TableCounts table)
    {
        // Every cell has the same |O − E|, the determinant over the total.
        double afterYates = Math.Max(0, Math.Abs(table.Determinant) - (0.5 * table.Total));
        return (ChiSquare.LogUpperTail(Pearson(table)), ChiSquare.LogUpperTail(Pearson(table, afterYates)));
    }

    public static (double LogP, double LogCorrected) LikelihoodRatioTest(TableCounts table)
    {
        double total = table.Total, g = 2 * Hypergeometric.HalfDeviance(table);
        double rows = (total / table.XLow) + (total / table.XHigh) - 1;
        double columns = (total / table.YLow) + (total / table.YHigh) - 1;
        return (ChiSquare.LogUpperTail(g), ChiSquare.LogUpperTail(g / (1 + (rows * columns / (6 * total)))));
    }

    public static double NormalTest(TableCounts table) =>
        ChiSquare.LogUpperTail(Pearson(table) * (table.Total - 1) / table.Total);

    private static double Pearson(TableCounts table, double determinant) =>
        table.Total * determinant * determinant / ((double)table.XLow * table.XHigh * ((double)table.YLow * table.YHigh));
}
