using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MultiFit.Runtime;

namespace MultiFit.Statistics;

/// <summary>
/// The distribution of V = weight·(N00 − the observed N00) given a table's margins, with each probability multiplied by
/// e^(tilt·V). A wide one is so smooth that every <see cref="Stride"/>-th value stands for it, so it has some 50 terms at any
/// number of rows.
/// </summary>
internal sealed class TiltedTable
{
    // Terms below this share of the likeliest are left out.
    private const double Negligible = 1e-15;

    // By Poisson's summation formula, sampling this finely moves a wave that is itself above e^−30 by less than that.
    private const double TermsPerDeviation = 3;

    // One probability from scratch costs about as much as this many steps from a neighbour's.
    private const int LongestWalk = 24;

    // The longest tail is like a Poisson's of mean 36, the widest with a stride of 1, and ends some 60 terms from the mode.
    private const int MostTermsOfASide = 128;

    /// <summary>The table may have no empty margin.</summary>
    [MethodImpl(Hot.Loop)]
    public TiltedTable(WeightedTable block, double tilt)
    {
        (Weight, TableCounts observed) = block;
        double logOdds = tilt * Weight;
        TableCounts mode = Likeliest(observed, Math.Exp(logOdds));
        double precision = (1.0 / mode.N00) + (1.0 / mode.N01) + (1.0 / mode.N10) + (1.0 / mode.N11);
        Stride = Math.Max(1, (long)(1 / Math.Sqrt(precision) / TermsPerDeviation));

        double logMode = Hypergeometric.LogProbability(mode);
        Span<double> side = stackalloc double[MostTermsOfASide], otherSide = stackalloc double[MostTermsOfASide];
        int below = FindTermsBelow(mode, logMode, logOdds, side);
        int above = FindTermsBelow(mode.WithYSwapped, logMode, -logOdds, otherSide);
        Terms = new double[below + 1 + above];
        double total = 0, mean = 0, variance = 0;
        for (int i = 0; i < Terms.Length; i++)
            total += Terms[i] = i < below ? side[below - 1 - i] : i == below ? 1 : otherSide[i - below - 1];

        Least = Weight * (mode.N00 - (below * Stride) - observed.N00);
        double logModeTerm = logMode + (logOdds * (mode.N00 - observed.N00));
        LogScale = logModeTerm + Math.Log(total * Stride);
        for (int i = 0; i < Terms.Length; i++)
        {
            Terms[i] /= total;
            mean += i * Terms[i];
        }

        for (int i = 0; i < Terms.Length; i++)
            variance += (i - mean) * (i - mean) * Terms[i];
        (Mean, Variance) = (Least + (mean * Gap), variance * Gap * Gap);
    }

    public int Weight { get; }

    /// <summary>How far apart the terms' N00 lie.</summary>
    public long Stride { get; }

    /// <summary>The tilted probabilities, which sum to 1, of evenly spaced values from <see cref="Least"/> on.</summary>
    public double[] Terms { get; }

    public long Least { get; }

    /// <summary>From the least value to the greatest.</summary>
    public long Width => Gap * (Terms.Length - 1);

    /// <summary>ln E[e^(tilt·V)]: what the tilted probabilities were divided by.</summary>
    public double LogScale { get; }

    public double Mean { get; }

    public double Variance { get; }

    /// <summary>How far apart the terms' values lie.</summary>
    public long Gap => Weight * Stride;

    /// <summary>E[e^(i·angle·(V − Least))], given the turn e^(i·angle·Gap), by Goertzel's recurrence.</summary>
    [MethodImpl(Hot.VectorLoop)]
    public Complex Wave(Complex turn)
    {
        // Each step waits for the one before, so the even and the odd terms run side by side, at twice the angle.
        Complex twoBack = Complex.Conjugate(turn * turn);
        (Vector128<double> last, Vector128<double> before) = Recur(Terms, 2 * twoBack.Real);
        return last[0] - (twoBack * before[0]) + (turn * (last[1] - (twoBack * before[1])));
    }

    /// <summary>The probabilities of a sum, from its least value on, once V is added to it. The stride must be 1.</summary>
    [MethodImpl(Hot.VectorLoop)]
    public double[] Convolve(ReadOnlySpan<double> chances)
    {
        double[] sums = new double[chances.Length + Width];
        for (int term = 0; term < Terms.Length; term++)
        {
            Span<double> shifted = sums.AsSpan(term * Weight, chances.Length);
            double factor = Terms[term];
            int i = 0;
            for (; i <= chances.Length - Vector<double>.Count; i += Vector<double>.Count)
                (new Vector<double>(shifted[i..]) + (new Vector<double>(chances[i..]) * factor)).CopyTo(shifted[i..]);
            for (; i < chances.Length; i++)
                shifted[i] += chances[i] * factor;
        }

        return sums;
    }

    // The last two steps, each for the even terms and the odd.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<double> Last, Vector128<double> Before) Recur(ReadOnlySpan<double> terms, double twiceCos)
    {
        int unpaired = terms.Length % 2;
        Vector128<double> last = Vector128.Create(unpaired * terms[^1], 0), before = default;
        for (int i = terms.Length - unpaired - 2; i >= 0; i -= 2)
            (last, before) = (Vector128.LoadUnsafe(in terms[i]) - before + (last * twiceCos), last);
        return (last, before);
    }

    // Bisects for the first table that is likelier than its successor.
    private static TableCounts Likeliest(TableCounts table, double odds)
    {
        long low = -Math.Min(table.N00, table.N11), high = Math.Min(table.N01, table.N10);
        while (low < high)
        {
            long middle = low + ((high - low) / 2);
            TableCounts at = table.Shifted(middle);
            if (odds * at.N01 * at.N10 > (at.N00 + 1.0) * (at.N11 + 1.0))
                low = middle + 1;
            else
                high = middle;
        }

        return table.Shifted(low);
    }

    // From the mode towards N00 = 0, in units of its term. Gives how many there are.
    [MethodImpl(Hot.Loop)]
    private int FindTermsBelow(TableCounts mode, double logMode, double logOdds, Span<double> terms)
    {
        int count = 0;
        double perStep = Math.Exp(-logOdds), term = 1;
        var descent = new Descent(mode);
        for (long shift = -Stride; mode.Shifted(shift).IsPossible; shift -= Stride)
        {
            if (Stride > LongestWalk)
            {
                term = Math.Exp(Hypergeometric.LogProbability(mode.Shifted(shift)) - logMode + (logOdds * shift));
            }
            else
            {
                for (int step = 0; step < Stride; step++)
                    term *= descent.Step() * perStep;
            }

            if (term < Negligible)
                break;
            terms[count++] = term;
        }

        return count;
    }
}
