using System.Runtime.CompilerServices;
using MultiFit.Runtime;

namespace MultiFit.Statistics;

/// <summary>
/// Fisher's exact test, two-sided: the total probability of the tables with these margins that are no likelier than the observed
/// one. It takes O(√N) steps, and agrees with 50-digit arithmetic to about 1e-10 in log10 p for totals up to 1e10.
/// </summary>
internal static class FisherTest
{
    // Tables this close in probability to the observed one are its ties. They count whole in p, and half in the mid-p.
    private const double TieTolerance = 1e-7;
    private const double Negligible = 1e-17;

    // One minus the middle keeps ten digits down to here.
    private const double LeastFromMiddle = 1e-3;

    /// <summary>The logarithms of p and of the mid-p. No margin may be zero.</summary>
    [MethodImpl(Hot.Loop)]
    public static (double LogP, double LogMidP) Of(TableCounts table)
    {
        table = Hypergeometric.Canonical(table);
        double logObserved = Hypergeometric.LogProbability(table);
        if (ApproximateTests.Pearson(table) < 10)
        {
            // Most tables lie near the mode, where far fewer tables are likelier than are not.
            (double likelier, double tied) = SumMiddle(table);
            double observed = Math.Exp(logObserved), p = 1 - (likelier * observed);
            if (p >= LeastFromMiddle)
                return (Math.Log(p), Math.Log(p - (0.5 * tied * observed)));
        }

        (double tails, double ties) = SumTail(table, 1);
        if (FindOtherTail(table, logObserved) is { } start)
        {
            double first = Math.Exp(Hypergeometric.LogProbability(start) - logObserved);
            (double otherTail, double otherTies) = SumTail(start.WithYSwapped, first);
            tails += otherTail;
            ties += otherTies;
        }

        return (Math.Min(0, logObserved + Math.Log(tails)), Math.Min(0, logObserved + Math.Log(tails - (0.5 * ties))));
    }

    // All sums are in units of the observed table's probability.
    [MethodImpl(Hot.Loop)]
    private static (double Likelier, double Tied) SumMiddle(TableCounts table)
    {
        double likelier = 0, tied = 1;
        var towardsMode = new Descent(table.WithYSwapped);
        for (double term = towardsMode.Step(); term > 1 - TieTolerance; term *= towardsMode.Step())
        {
            if (term > 1 + TieTolerance)
                likelier += term;
            else
                tied += term;
        }

        // On a huge table the top is so flat that ties also lie on the side away from the mode.
        var away = new Descent(table);
        for (double term = away.Step(); term > 1 - TieTolerance; term *= away.Step())
            tied += term;
        return (likelier, tied);
    }

    // From this table, whose probability is `term`, towards N00 = 0.
    [MethodImpl(Hot.Loop)]
    private static (double Sum, double Tied) SumTail(TableCounts table, double term)
    {
        double sum = 0, tied = 0;
        var descent = new Descent(table);
        for (; term > Negligible; term *= descent.Step())
        {
            sum += term;
            if (term > 1 - TieTolerance)
                tied += term;
        }

        return (sum, tied);
    }

    // The first table beyond the mode that is no likelier than the observed one. The search starts at the mirror image about the
    // mean.
    private static TableCounts? FindOtherTail(TableCounts table, double logObserved)
    {
        long last = table.N01, likelier = 0, noLikelier = last + 1;
        long guess = Math.Clamp((long)Math.Round(-2 * table.Determinant / table.Total), 1, Math.Max(1, last));
        for (long stride = 1; noLikelier - likelier > 1; stride *= 4)
        {
            if (Hypergeometric.LogProbability(table.Shifted(guess)) - logObserved <= TieTolerance)
                (noLikelier, guess) = (guess, guess - stride);
            else
                (likelier, guess) = (guess, guess + stride);
            if (guess <= likelier || guess >= noLikelier)
                (guess, stride) = (likelier + ((noLikelier - likelier) / 2), last);
        }

        return noLikelier > last ? null : table.Shifted(noLikelier);
    }
}
