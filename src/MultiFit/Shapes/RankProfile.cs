using MultiFit.Engine;
using MultiFit.Grids;

namespace MultiFit.Shapes;

/// <summary>The mean rank of one column, as a share of the rows, in each band of the other.</summary>
internal sealed class RankProfile
{
    private readonly double[] means;
    private readonly double variance;

    /// <summary>Runs along X or Y, in bands of the given depth. A sign of −1 turns it upside down.</summary>
    public RankProfile(PairSize pair, bool alongX, int depth, int sign)
    {
        int[] xBands = pair.X.BandsAt(alongX ? depth : Grid.Depth), yBands = pair.Y.BandsAt(alongX ? Grid.Depth : depth);
        var merged = new MergedGrid(pair.Grid, xBands, yBands);
        (Rows, long[] across) = alongX ? (merged.OfX, merged.OfY) : (merged.OfY, merged.OfX);
        (double[] ranks, double squares) = GridStrength.CentredRanks(across, merged.Total);
        variance = squares / Math.Pow(merged.Total, 3);
        means = new double[Rows.Length];
        for (int band = 0; band < Rows.Length; band++)
        {
            for (int leaf = 0; leaf < ranks.Length; leaf++)
            {
                (int x, int y) = alongX ? (band, leaf) : (leaf, band);
                means[band] += sign * ranks[leaf] * merged.Cells[(x * merged.OfY.Length) + y] / Rows[band] / merged.Total;
            }

            Lowest = means[band] < means[Lowest] ? band : Lowest;
            Explained += Rows[band] * means[band] * means[band] / merged.Total / variance;
        }
    }

    /// <summary>The rows of each band.</summary>
    public long[] Rows { get; }

    public int Lowest { get; }

    /// <summary>How far the higher end lies above the lowest band.</summary>
    public double Height => Math.Max(means[0], means[^1]) - means[Lowest];

    /// <summary>The share of the ranks' variance that the bands account for.</summary>
    public double Explained { get; }

    /// <summary>How far one band's mean lies above another's.</summary>
    public double Rise(int from, int to) => means[to] - means[from];

    /// <summary>The same in standard errors. They are those of independence, which are the larger.</summary>
    public double Errors(int from, int to) => Rise(from, to) / Math.Sqrt(variance * ((1.0 / Rows[from]) + (1.0 / Rows[to])));

    /// <summary>Whether, going from either end towards the lowest band, the mean climbs by so much and so many errors.</summary>
    public bool Wavers(double rise, double errors)
    {
        for (int from = 0; from < Rows.Length; from++)
        {
            int step = Math.Sign(Lowest - from);
            for (int to = from + step; to != Lowest; to += step)
            {
                if (Rise(from, to) > rise && Errors(from, to) > errors)
                    return true;
            }
        }

        return false;
    }
}
