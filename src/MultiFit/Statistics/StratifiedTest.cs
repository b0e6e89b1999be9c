using System.Numerics;

namespace MultiFit.Statistics;

/// <summary>One block of a stratified test: a 2×2 table, and the positive weight of its N00.</summary>
internal readonly record struct WeightedTable(int Weight, TableCounts Counts);

/// <summary>
/// The exact test of T = Σ weight·N00 over tables that are independent given their margins:
/// p = min(1, 2·min(P(T ≥ t), P(T ≤ t))).
/// The tables are tilted so that the observed t becomes T's mean. A tail, however far out, is then a sum of terms of ordinary
/// size, and the work does not grow with the rows. It agrees with a plain convolution to within 1e-7 in ln p.
/// </summary>
internal static class StratifiedTest
{
    // Probabilities and waves below e^−30 are left out.
    private const double Negligible = 30;
    private const double MostConvolutionSteps = 3e6;

    /// <summary>The logarithm of p, and whether T lies above its mean. A table with an empty margin adds nothing.</summary>
    public static (double LogP, bool Rises) Of(IReadOnlyList<WeightedTable> blocks)
    {
        WeightedTable[] free = [.. blocks.Where(block => block.Counts.Variance > 0).OrderBy(block => block.Weight)];
        if (free.Length == 0)
            return (0, false);
        int unit = free.Select(block => block.Weight).Aggregate(GreatestCommonDivisor);
        WeightedTable[] upward = Array.ConvertAll(free, block => block with { Weight = block.Weight / unit });
        WeightedTable[] downward = Array.ConvertAll(upward, block => block with { Counts = block.Counts.WithYSwapped });

        bool rises = Excess(upward) > 0;
        double logTail = LogUpperTail(rises ? upward : downward);

        // Between the mean and the median, the tail that holds the mean is the smaller.
        if (logTail > Math.Log(0.5))
            logTail = Math.Min(logTail, LogUpperTail(rises ? downward : upward));
        return (Math.Min(0, Math.Log(2) + logTail), rises);
    }

    private static int GreatestCommonDivisor(int a, int b) => b == 0 ? a : GreatestCommonDivisor(b, a % b);

    private static double Excess(WeightedTable[] blocks) =>
        blocks.Sum(block => block.Weight * block.Counts.Determinant / block.Counts.Total);

    // P(T ≥ t) = E[e^(θ(T − t))] · Σ e^(−θk)·Pθ(T = t + k), over k ≥ 0.
    private static double LogUpperTail(WeightedTable[] blocks)
    {
        (double tilt, TiltedTable[] tables) = TiltToObserved(blocks);
        double steps = (double)tables.Sum(table => table.Terms.Length) * tables.Sum(table => table.Width);
        bool small = steps <= MostConvolutionSteps && Array.TrueForAll(tables, table => table.Stride == 1);
        double sum = small ? SumByConvolution(tables, tilt) : SumByInversion(tables, tilt);

        // Rounding must never take the tail below the observed tables' own probability.
        double logObserved = blocks.Sum(block => Hypergeometric.LogProbability(block.Counts));
        return Math.Max(logObserved, tables.Sum(table => table.LogScale) + Math.Log(Math.Max(0, sum)));
    }

    // Newton's method, kept within the tilts known to be too weak and too strong. Any tilt gives the same tail, so near is
    // enough.
    private static (double Tilt, TiltedTable[] Tables) TiltToObserved(WeightedTable[] blocks)
    {
        const int MostTries = 200;
        int heaviest = blocks[^1].Weight;
        double tilt = 0, tooWeak = 0, tooStrong = double.PositiveInfinity;
        double shortfall = Math.Max(0, Excess(blocks));
        double variance = blocks.Sum(block => (double)block.Weight * block.Weight * block.Counts.Variance);

        // Where T is spread over only a few steps of the heaviest block, t can lie in a hole between them, and must be hit.
        bool IsNear() => Math.Abs(shortfall) <= (variance > 16.0 * heaviest * heaviest ? 2 * Math.Sqrt(variance) : 0.25);

        TiltedTable[]? tables = null;
        for (int tries = 0; tries < MostTries && !IsNear(); tries++)
        {
            (tooWeak, tooStrong) = shortfall > 0 ? (tilt, tooStrong) : (tooWeak, tilt);
            double next = Math.Min(tilt + (shortfall / variance), (2 * tilt) + 1);
            tilt = next > tooWeak && next < tooStrong ? next : (tooWeak + tooStrong) / 2;
            tables = Array.ConvertAll(blocks, block => new TiltedTable(block, tilt));
            (shortfall, variance) = (-tables.Sum(table => table.Mean), tables.Sum(table => table.Variance));
        }

        return (tilt, tables ?? Array.ConvertAll(blocks, block => new TiltedTable(block, 0)));
    }

    private static double SumByConvolution(TiltedTable[] tables, double tilt)
    {
        double[] chances = [1];
        foreach (TiltedTable table in tables)
            chances = table.Convolve(chances);
        long observed = -tables.Sum(table => table.Least);
        double sum = 0, decay = Math.Exp(-tilt);
        for (long place = chances.Length - 1; place >= observed; place--)
            sum = (sum * decay) + (place >= 0 ? chances[place] : 0);
        return sum;
    }

    // A discrete Fourier inversion, whose period spans every value of T − t that matters. Few of its frequencies do.
    private static double SumByInversion(TiltedTable[] tables, double tilt)
    {
        double mean = tables.Sum(table => table.Mean), deviation = Math.Sqrt(tables.Sum(table => table.Variance));
        long least = tables.Sum(table => table.Least), most = least + tables.Sum(table => table.Width);

        // Bernstein's inequality, which holds as a hypergeometric is a sum of Bernoulli variables, tilted or not.
        double cutoff = Math.Sqrt(2 * Negligible), reach = (cutoff * deviation) + (2 * Negligible * tables[^1].Weight / 3);
        long bottom = Math.Min(0, Math.Max(least, (long)(mean - reach))), top = Math.Max(0, Math.Min(most, (long)(mean + reach)));

        // An odd period pairs every frequency but 0 with its conjugate.
        long period = (top - bottom + 1) | 1;
        double spacing = Math.Tau / period, sum = GeometricSum(tilt, 0, top + 1).Real;
        for (long frequency = 1; frequency <= period / 2; frequency++)
        {
            // |φ(u)| ≤ exp(−damping²/2), and the damping changes by at most T's deviation for each unit of u.
            double angle = frequency * spacing, damping = Damping(tables, angle);
            if (damping > cutoff)
            {
                frequency += (long)((damping - cutoff) / (deviation * spacing));
                continue;
            }

            Complex wave = WaveOfSum(tables, angle, Complex.FromPolarCoordinates(1, frequency * least % period * spacing));
            sum += 2 * (wave * GeometricSum(tilt, angle, top + 1)).Real;
        }

        return sum / period;
    }

    // The product of the first wave and the tables'. Those of a cohort mostly have one gap, and so one turn.
    private static Complex WaveOfSum(TiltedTable[] tables, double angle, Complex wave)
    {
        (long gap, Complex turn) = (0, Complex.One);
        foreach (TiltedTable table in tables)
        {
            if (table.Gap != gap)
                (gap, turn) = (table.Gap, Complex.FromPolarCoordinates(1, angle * table.Gap));
            wave *= table.Wave(turn);
        }

        return wave;
    }

    private static double Damping(TiltedTable[] tables, double angle)
    {
        double square = 0, chord = 0;
        int weight = 0;
        foreach (TiltedTable table in tables)
        {
            if (table.Weight != weight)
                (weight, chord) = (table.Weight, 2 * Math.Sin(table.Weight * angle / 2) / table.Weight);
            square += table.Variance * chord * chord;
        }

        return Math.Sqrt(square);
    }

    // Σ e^(−(tilt + i·angle)·k) over 0 ≤ k < terms.
    private static Complex GeometricSum(double tilt, double angle, long terms)
    {
        var exponent = new Complex(-tilt, -angle);
        return exponent == Complex.Zero ? terms : (1 - Complex.Exp(exponent * terms)) / (1 - Complex.Exp(exponent));
    }
}
