namespace MultiFit.Folds;

/// <summary>
/// Where a column's values lie and how far they spread. It decides how evenly buckets fill, and so speed alone.
/// </summary>
internal readonly record struct BucketScale(double Centre, double Scale)
{
    private const double MostScale = 1e300;

    /// <summary>
    /// The median of the distinct finite values, and 1 over their interquartile range. Ties cost nothing to sort.
    /// </summary>
    public static BucketScale Of(IEnumerable<double> drawn)
    {
        double[] values = [.. drawn.Where(double.IsFinite).Distinct().Order()];
        int n = values.Length;
        return n == 0 ? OfQuartiles(0, 0, 0) : OfQuartiles(values[n / 4], values[n / 2], values[3 * n / 4]);
    }

    public static BucketScale OfQuartiles(double lower, double median, double upper) =>
        new(median, lower == upper ? 1 : Math.Clamp(1 / (upper - lower), 1 / MostScale, MostScale));
}
