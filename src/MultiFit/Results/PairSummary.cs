using MultiFit.Scanning;

namespace MultiFit;

/// <summary>What a scan found for one X column and one Y column.</summary>
/// <param name="X">The X column.</param>
/// <param name="Y">The Y column.</param>
/// <param name="Tested">The pair's tested tables.</param>
/// <param name="Significant">Those with an adjusted p below alpha.</param>
/// <param name="Reported">Those of them that also meet <see cref="ScanOptions.MinOddsRatio"/>.</param>
/// <param name="PAdjusted">The smallest adjusted p of the pair's tables.</param>
/// <param name="LargestEffect">
/// The largest odds ratio, or inverse of one, among the significant tables. It is 1 if there are none.
/// </param>
public sealed record PairSummary(
    ColumnInfo X, ColumnInfo Y, int Tested, int Significant, int Reported, PValue PAdjusted, double LargestEffect)
{
    /// <summary>Whether the pair has a table to report.</summary>
    public bool Dependent => Reported > 0;

    internal static IReadOnlyList<PairSummary> AllOf(ScanResult result)
    {
        int pairs = result.Scan.Columns.Layout.Pairs;
        int[] tested = new int[pairs], significant = new int[pairs], reported = new int[pairs];
        double[] least = new double[pairs], largest = new double[pairs];
        double logAlpha = Math.Log(result.Options.Alpha);
        foreach (TestedLevel level in result.Scan.Levels)
        {
            ReadOnlySpan<double> logAdjusted = result.TableList.LogAdjustedOf(level.Resolution);
            for (int table = 0; table < level.Count; table++)
            {
                int pair = level.PairOf(table);
                tested[pair]++;
                least[pair] = Math.Min(least[pair], logAdjusted[table]);
                if (logAdjusted[table] >= logAlpha)
                    continue;
                significant[pair]++;
                double ratio = level.CountsOf(table).OddsRatio;
                reported[pair] += result.Options.Reports(ratio) ? 1 : 0;
                largest[pair] = Math.Max(largest[pair], Math.Max(ratio, 1 / ratio));
            }
        }

        var all = new PairSummary[pairs];
        for (int pair = 0; pair < pairs; pair++)
        {
            (int x, int y) = result.Scan.Columns.Numbering.SidesOf(pair);
            (PValue p, double effect) = (new PValue(least[pair]), Math.Max(1, largest[pair]));
            all[pair] = new PairSummary(result.X[x], result.Y[y], tested[pair], significant[pair], reported[pair], p, effect);
        }

        return [.. all.OrderBy(pair => pair.PAdjusted.Log)];
    }
}
