using MultiFit.Spark.Rows;

namespace MultiFit.Spark.Ordering;

/// <summary>Counts the rows by sample, column and bucket, exactly.</summary>
internal static class HistogramStatement
{
    private const int Sample = 0, Slot = 1, Count = 2;

    public static Histogram Run(RowsView rows, Buckets buckets, CancellationToken cancellation)
    {
        string sql = $"""
            WITH
            {buckets.SlottedByColumn()}
            SELECT s, slot, CAST(count(*) AS DOUBLE) AS n FROM slotted GROUP BY s, slot
            """;
        long slotsPerSample = (long)rows.Columns * buckets.Slots;
        long[] counts = new long[rows.Samples.Count * slotsPerSample];
        List<double>[] result = rows.Workspace.FetchColumns(rows.Workspace.Pass("histogram", sql), Count + 1, cancellation);
        for (int row = 0; row < result[Count].Count; row++)
            counts[((long)result[Sample][row] * slotsPerSample) + (long)result[Slot][row]] = (long)result[Count][row];
        return new Histogram(rows, buckets, counts);
    }
}
