using System.Collections;
using MultiFit.Tables.Values;

namespace MultiFit.IO.Reading;

/// <summary>Keeps apart values that share a double. The method uses only their order, so their ranks serve as well.</summary>
internal static class FineRanks
{
    /// <summary>
    /// If two distinct values share a double, replaces every value by its rank and gives the text of each rank.
    /// </summary>
    /// <param name="values">The column's doubles.</param>
    /// <param name="exact">The true value of each row whose double may not be, and zero for the others.</param>
    /// <param name="timestamps">Whether the values are microseconds.</param>
    /// <param name="cancellation">Ends the wait for the sort.</param>
    public static IReadOnlyList<string>? RankIfMerged(
        Memory<double> values, ExactNumber[] exact, bool timestamps, CancellationToken cancellation) =>
        Task.Run(() => Rank(values.Span, exact, timestamps), cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();

    private static RankLabels? Rank(Span<double> values, ExactNumber[] exact, bool timestamps)
    {
        double[] sorted = values.ToArray();
        int[] rows = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(sorted, rows);

        // NaN sorts first.
        int missing = sorted.Count(double.IsNaN);
        bool merged = false;
        for (int first = missing, end; first < rows.Length; first = end)
        {
            bool differ = false;
            for (end = first + 1; end < rows.Length && sorted[end] == sorted[first]; end++)
                differ |= exact[rows[end]] != exact[rows[first]];
            if (!differ)
                continue;
            Span<int> run = rows.AsSpan(first, end - first);
            var fine = new ExactNumber[run.Length];
            for (int i = 0; i < run.Length; i++)
                fine[i] = exact[run[i]] = exact[run[i]] == default ? ExactNumber.Of(sorted[first]) : exact[run[i]];
            fine.AsSpan().Sort(run);
            merged |= fine[0] != fine[^1];
        }

        if (!merged)
            return null;
        var distinct = new List<(double Value, ExactNumber Exact)>();
        for (int i = missing; i < rows.Length; i++)
        {
            if (distinct.Count == 0 || distinct[^1] != (sorted[i], exact[rows[i]]))
                distinct.Add((sorted[i], exact[rows[i]]));
            values[rows[i]] = distinct.Count - 1;
        }

        return new(distinct, timestamps);
    }

    // There may be as many ranks as rows, and a result shows only a few.
    private sealed class RankLabels(List<(double Value, ExactNumber Exact)> distinct, bool timestamps) : IReadOnlyList<string>
    {
        public int Count => distinct.Count;

        public string this[int rank]
        {
            get
            {
                (double value, ExactNumber exact) = distinct[rank];
                if (!double.IsFinite(value))
                    return ValueKeys.OfDouble(value)!;
                exact = exact == default ? ExactNumber.Of(value) : exact;
                return timestamps ? ValueKeys.OfTimestamp(exact) : exact.ToString();
            }
        }

        public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, Count).Select(rank => this[rank]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
