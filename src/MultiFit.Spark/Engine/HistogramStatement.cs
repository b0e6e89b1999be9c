using MultiFit.Spark.Rows;

namespace MultiFit.Spark.Engine;

/// <summary>Counts the rows by sample, column and bucket, exactly.</summary>
internal static class HistogramStatement
{
    public static Histogram Run(RowsView rows, double[][] splitters, CancellationToken cancellation)
    {
        var search = new EdgeSearch();
        var buckets = new List<(int Column, int Bucket)>();
        for (int column = 0; column < rows.Columns; column++)
        {
            Array.ForEach(splitters[column], search.Add);
            search.EndSegment();
            buckets.AddRange(Enumerable.Range(0, splitters[column].Length + 1).Select(bucket => (column, bucket)));
        }

        string sql = $"""
            WITH
            {search.SlottedSql(rows.Name, rows.Columns, segment: "d")}
            SELECT s, slot, count(*) AS n FROM slotted GROUP BY s, slot
            """;
        return new Histogram(rows, splitters, rows.Workspace.Run(sql, cancellation).Select(row =>
        {
            (int column, int bucket) = buckets[(int)(long)row[1]! - 1];
            return ((int)(long)row[0]!, column, bucket, (long)row[2]!);
        }));
    }
}
