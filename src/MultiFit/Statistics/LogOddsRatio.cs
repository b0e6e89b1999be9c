namespace MultiFit.Statistics;

/// <summary>
/// One sample's effect in one table, and its variance. Both have 0.5 added to every cell, so they are always finite.
/// </summary>
internal readonly record struct LogOddsRatio(double Value, double Variance)
{
    public static LogOddsRatio Of(TableCounts table)
    {
        (double a, double b, double c, double d) = (table.N00 + 0.5, table.N01 + 0.5, table.N10 + 0.5, table.N11 + 0.5);
        return new(Math.Log(a * d / (b * c)), (1 / a) + (1 / b) + (1 / c) + (1 / d));
    }
}
