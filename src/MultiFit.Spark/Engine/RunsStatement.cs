using MultiFit.Engine;
using MultiFit.Partitions;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Engine;

/// <summary>Exact order statistics: Spark groups by value only the buckets that hold a wanted position, and returns each value's run.</summary>
internal static class RunsStatement
{
    /// <summary>What a position weighs against <see cref="SparkTuning.CellsPerStatement"/>: its question, its edges and its answer.</summary>
    public const int CellsPerPosition = 8;

    public static Run[] Run(RowsView rows, Histogram histogram, SortedPosition[] positions, CancellationToken cancellation)
    {
        Histogram.Bucket[] buckets = [.. positions.Select(histogram.BucketOf)];
        (EdgeSearch search, Dictionary<Histogram.Bucket, int> slots) = Fence(buckets, rows.Samples.Count * rows.Columns);
        string wanted = Sql.Rows(
            [("question", "BIGINT"), ("slot", "BIGINT"), ("place", "BIGINT")],
            buckets.Select((bucket, i) => $"{i},{slots[bucket]},{positions[i].Position - bucket.Start}"));

        // The buckets are picked by a join: with a WHERE, Spark would inline every step of the search into the filter.
        string sql = $"""
            WITH
            {search.SlottedSql(rows.Of(positions.Select(position => position.Sample)), rows.Columns, segment: $"s * {rows.Columns} + d")},
              wanted AS ({wanted}),
              touched AS ({Sql.Rows([("slot", "BIGINT")], slots.Values.Select(slot => Sql.Digits(slot)))}),
              runs AS (SELECT /*+ BROADCAST(touched) */ slot, v, count(*) AS n FROM slotted JOIN touched USING (slot) GROUP BY slot, v),
              placed AS (SELECT slot, v, n, CAST(sum(n) OVER (PARTITION BY slot ORDER BY v ROWS UNBOUNDED PRECEDING) AS BIGINT) AS stop,
                CAST(sum(n) OVER (PARTITION BY slot) AS BIGINT) AS total FROM runs)
            SELECT /*+ BROADCAST(wanted) */ question, v, stop - n AS start, stop, total
            FROM placed JOIN wanted USING (slot) WHERE place >= stop - n AND place < stop
            """;

        var runs = new Run[positions.Length];
        foreach (object?[] row in rows.Workspace.Run(sql, cancellation))
        {
            Histogram.Bucket bucket = buckets[(long)row[0]!];
            if ((long)row[4]! != bucket.Stop - bucket.Start)
                throw RowsView.Changed($"{bucket.Stop - bucket.Start} rows in a range of values became {row[4]}");
            runs[(long)row[0]!] = new Run((double)row[1]!, bucket.Start + (long)row[2]!, bucket.Start + (long)row[3]!);
        }

        int unanswered = runs.Count(run => run.Stop == 0);
        return unanswered == 0 ? runs : throw RowsView.Changed($"{unanswered} of {runs.Length} sorted positions have no value");
    }

    // Puts each bucket's two limits into its segment, which gives the bucket a slot of its own.
    private static (EdgeSearch Search, Dictionary<Histogram.Bucket, int> Slots) Fence(Histogram.Bucket[] buckets, int segments)
    {
        var search = new EdgeSearch();
        var slots = new Dictionary<Histogram.Bucket, int>();
        ILookup<int, Histogram.Bucket> bySegment = buckets.Distinct().OrderBy(bucket => bucket.Start).ToLookup(bucket => bucket.Segment);
        for (int segment = 0; segment < segments; segment++)
        {
            double last = double.NaN;
            foreach (Histogram.Bucket bucket in bySegment[segment])
            {
                if (bucket.Low != last)
                    search.Add(bucket.Low);
                slots[bucket] = search.NextSlot;
                if (!double.IsNaN(last = bucket.High))
                    search.Add(bucket.High);
            }

            search.EndSegment();
        }

        return (search, slots);
    }
}
