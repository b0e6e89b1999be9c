using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Engine;

/// <summary>Draws a few rows, whose values split each column into buckets of about equal size. The draw affects speed alone.</summary>
internal static class SplittersStatement
{
    private const int RowsPerBucket = 4;

    /// <summary>For each column, fewer than <paramref name="buckets"/> distinct values in order.</summary>
    public static double[][] Run(RowsView rows, int buckets, CancellationToken cancellation)
    {
        double share = Math.Min(1, (double)RowsPerBucket * buckets / rows.Samples.Sum(sample => sample.Complete));
        IReadOnlyList<object?[]> drawn = buckets == 1
            ? []
            : rows.Workspace.Run($"SELECT {rows.Values} FROM {rows.Name} WHERE rand(1) < {Sql.Real(share)}", cancellation);
        return [.. Enumerable.Range(0, rows.Columns).Select(column => Pick([.. drawn.Select(row => (double)row[column]!).Order()], buckets))];
    }

    private static double[] Pick(double[] sorted, int buckets) =>
        sorted.Length == 0 ? [] : [.. Enumerable.Range(1, buckets - 1).Select(i => sorted[(long)i * sorted.Length / buckets]).Distinct()];
}
