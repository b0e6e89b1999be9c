using MultiFit.Engine;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Engine;

/// <summary>Draws the rows to plot for every task in one pass. The tasks are data, so the code that Spark runs does not grow with them.</summary>
internal static class PointsStatement
{
    private static readonly ValueRange Everything = new(0, double.NegativeInfinity, double.NaN);
    private static readonly ValueRange Nothing = new(0, double.NaN, double.NaN);

    public static IReadOnlyList<DrawnRow>[] Run(RowsView rows, IReadOnlyList<DrawTask> tasks, CancellationToken cancellation)
    {
        int inside = Math.Max(1, tasks.Max(task => task.Inside.Count)), except = Math.Max(1, tasks.Max(task => task.Except.Count));
        string table = Sql.Rows(
            [
                ("task", "INT"), ("s", "INT"), ("x", "INT"), ("y", "INT"), ("share", "DOUBLE"),
                .. Enumerable.Range(0, inside + except).SelectMany(r => new[] { ($"d{r}", "INT"), ($"low{r}", "DOUBLE"), ($"high{r}", "DOUBLE") }),
            ],
            tasks.Select((task, i) => $"{i},{task.Sample},{task.XColumn + 1},{task.YColumn + 1},{Sql.Digits(task.Share)},"
                + $"{Ranges(task.Inside, inside)},{Ranges(task.Except.Count > 0 ? task.Except : [Nothing], except)}"));
        string sql = $"""
            WITH
              tasks AS ({table}),
              drawn AS (SELECT s, rand(2) AS u, array({rows.Values}) AS v FROM {rows.Of(tasks.Select(task => task.Sample))})
            SELECT /*+ BROADCAST(tasks) */ task, element_at(v, x) AS vx, element_at(v, y) AS vy
            FROM drawn JOIN tasks USING (s)
            WHERE u < share
              AND {Sql.Each(inside, Within, "\n  AND ")}
              AND NOT ({Sql.Each(except, r => Within(inside + r), "\n    AND ")})
            """;
        ILookup<long, DrawnRow> drawn = rows.Workspace.Run(sql, cancellation)
            .ToLookup(row => (long)row[0]!, row => new DrawnRow((double)row[1]!, (double)row[2]!));

        // Rows arrive in any order. A scrambled but fixed one keeps the report the same, and any prefix a fair draw.
        return [.. tasks.Select((_, i) => drawn[i].OrderBy(Scramble).ToArray())];
    }

    private static string Within(int range) => $"element_at(v, d{range}) >= low{range} AND element_at(v, d{range}) < high{range}";

    private static string Ranges(IReadOnlyList<ValueRange> ranges, int count) => string.Join(
        ',',
        ranges.Concat(Enumerable.Repeat(Everything, count - ranges.Count))
            .Select(range => $"{range.Column + 1},{Sql.Digits(range.Low)},{Sql.Digits(range.High)}"));

    private static ulong Scramble(DrawnRow row)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong x = BitConverter.DoubleToUInt64Bits(row.X), y = BitConverter.DoubleToUInt64Bits(row.Y);
        ulong mixed = ((x ^ (x >> 32)) * Golden) + (y ^ (y >> 32));
        return (mixed ^ (mixed >> 29)) * Golden;
    }
}
