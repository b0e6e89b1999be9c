namespace MultiFit.Statistics;

/// <summary>Adjustments for multiple testing, from logarithms of p-values to logarithms, in place.</summary>
internal static class Adjustments
{
    /// <summary>Holm's step-down adjustment in a family of <paramref name="tests"/>; those not given count as p = 1.</summary>
    public static void HolmInPlace(Span<double> logP, long tests)
    {
        // In a large family, all but the smallest p-values end at 1 and need no sorting.
        const double Small = 1e-3;
        int[] order = PlacesBelow(logP, Math.Log(Small));
        if ((tests - order.Length) * Small < 1)
            order = PlacesBelow(logP, 0);
        double[] sorted = SortBy(logP, order);

        logP.Clear();
        double highest = double.NegativeInfinity;
        for (int rank = 0; rank < sorted.Length; rank++)
        {
            highest = Math.Max(highest, sorted[rank] + Math.Log(tests - rank));
            if (highest >= 0)
                break;
            logP[order[rank]] = highest;
        }
    }

    public static void BenjaminiHochbergInPlace(Span<double> logP)
    {
        int[] order = PlacesBelow(logP, double.PositiveInfinity);
        double[] sorted = SortBy(logP, order);
        double lowest = 0;
        for (int rank = sorted.Length; rank >= 1; rank--)
        {
            lowest = Math.Min(lowest, sorted[rank - 1] + Math.Log((double)sorted.Length / rank));
            logP[order[rank - 1]] = lowest;
        }
    }

    private static int[] PlacesBelow(ReadOnlySpan<double> values, double limit)
    {
        var places = new List<int>();
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] < limit)
                places.Add(i);
        }

        return [.. places];
    }

    private static double[] SortBy(ReadOnlySpan<double> values, int[] places)
    {
        double[] keys = new double[places.Length];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = values[places[i]];
        Array.Sort(keys, places);
        return keys;
    }
}
