using MultiFit.Engine;
using MultiFit.Folds;
using MultiFit.Partitions;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Ordering;

/// <summary>
/// Exact order statistics: Spark groups by value only the buckets that hold a wanted position, and returns its tie.
/// </summary>
internal static class TiesStatement
{
    /// <summary>
    /// What a position weighs against <see cref="SparkTuning.CellsPerStatement"/>: its question and its answer.
    /// </summary>
    public const int CellsPerPosition = 8;

    private const int Question = 0, Value = 1, Start = 2, Stop = 3, Total = 4;

    public static Tie[] Run(RowsView rows, Histogram histogram, SortedPosition[] positions, CancellationToken cancellation)
    {
        Histogram.Bucket[] buckets = [.. positions.Select(histogram.BucketOf)];
        var ties = new Tie[positions.Length];
        string sql = rows.Workspace.Pass("cuts", Text(histogram, positions, buckets));
        foreach (object?[] row in rows.Workspace.Run(sql, cancellation))
        {
            long question = (long)row[Question]!;
            (_, long start, long stop) = buckets[question];
            if ((long)row[Total]! != stop - start)
                throw KnownTable.Changed($"{stop - start} rows in a range of values became {row[Total]}");
            ties[question] = new Tie((double)row[Value]!, start + (long)row[Start]!, start + (long)row[Stop]!);
        }

        int unanswered = ties.Count(tie => tie.Stop == 0);
        return unanswered == 0 ? ties : throw KnownTable.Changed($"{unanswered} of {ties.Length} sorted positions have no value");
    }

    // The buckets are picked by a join: with a WHERE, Spark would inline the arithmetic into the filter.
    private static string Text(Histogram histogram, SortedPosition[] positions, Histogram.Bucket[] buckets)
    {
        int[] slots = [.. buckets.Select(bucket => bucket.Slot).Distinct()];
        string slotted = histogram.Buckets.SlottedBySampleAndColumn(slots);
        string wanted = Sql.Rows(
            [("question", "BIGINT"), ("slot", "BIGINT"), ("place", "BIGINT")],
            buckets.Select((bucket, i) => $"{i},{bucket.Slot},{positions[i].Position - bucket.Start}"));
        string touched = Sql.Rows([("slot", "BIGINT")], slots.Select(slot => Sql.Digits(slot)));
        return $"""
            WITH
            {slotted},
              wanted AS ({wanted}),
              touched AS ({touched}),
              ties AS (SELECT /*+ BROADCAST(touched) */ slot, v, count(*) AS n
                FROM slotted JOIN touched USING (slot) GROUP BY slot, v),
              placed AS (SELECT slot, v, n,
                CAST(sum(n) OVER (PARTITION BY slot ORDER BY v ROWS UNBOUNDED PRECEDING) AS BIGINT) AS stop,
                CAST(sum(n) OVER (PARTITION BY slot) AS BIGINT) AS total FROM ties)
            SELECT /*+ BROADCAST(wanted) */ question, v, stop - n AS start, stop, total
            FROM placed JOIN wanted USING (slot) WHERE place >= stop - n AND place < stop
            """;
    }
}
