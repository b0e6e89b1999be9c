using MultiFit.Engine;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Engine;

/// <summary>
/// Draws the rows to plot for every task in one pass. The tasks are data, so Spark's code does not grow with them.
/// </summary>
internal static class PointsStatement
{
    // A row meets only the tasks whose share reaches the slice that its random number falls in.
    private const int Slices = 64;

    private static readonly ValueRange Everything = new(0, double.NegativeInfinity, double.NaN);
    private static readonly ValueRange Nothing = new(0, double.NaN, double.NaN);

    public static IReadOnlyList<DrawnRow>[] Run(RowsView rows, IReadOnlyList<DrawTask> tasks, CancellationToken cancellation)
    {
        int inside = Math.Max(1, tasks.Max(task => task.Inside.Count));
        int except = Math.Max(1, tasks.Max(task => task.Except.Count));
        string from = rows.Of(tasks.Select(task => task.Sample));
        string slices = Sql.Array("INT", Enumerable.Range(0, Slices).Select(slice => Sql.Digits(slice)));
        string sql = $"""
            WITH
              tasks AS ({Tasks(tasks, inside, except)}),
              sliced AS (SELECT *, s * {Slices} + slice AS place
                FROM (SELECT *, explode({slices}) AS slice FROM tasks) AS repeated WHERE slice < share * {Slices}),
              numbered AS (SELECT *, rand(2) AS u FROM {from}),
              drawn AS (SELECT coalesce(s * {Slices} + CAST(floor(u * {Slices}) AS INT), 0) AS place, u, array({rows.Values}) AS v
                FROM numbered)
            SELECT /*+ BROADCAST(sliced) */ task, element_at(v, x) AS vx, element_at(v, y) AS vy
            FROM drawn JOIN sliced USING (place)
            WHERE u < share
              AND {Sql.Each(inside, Within, "\n  AND ")}
              AND NOT ({Sql.Each(except, r => Within(inside + r), "\n    AND ")})
            """;
        ILookup<long, DrawnRow> drawn = rows.Workspace.Run(rows.Workspace.Pass("rows to plot", sql), cancellation)
            .ToLookup(row => (long)row[0]!, row => new DrawnRow((double)row[1]!, (double)row[2]!));
        return [.. tasks.Select((_, i) => InFixedOrder(drawn[i]))];
    }

    /// <summary>
    /// Rows arrive in any order. A scrambled but fixed one keeps the report the same, and any prefix a fair draw.
    /// </summary>
    public static IReadOnlyList<DrawnRow> InFixedOrder(IEnumerable<DrawnRow> rows) => [.. rows.OrderBy(Scramble)];

    // Every task has as many ranges as the one with most. Columns count from 1, as element_at does.
    private static string Tasks(IReadOnlyList<DrawTask> tasks, int inside, int except)
    {
        List<(string, string)> columns = [("task", "INT"), ("s", "INT"), ("x", "INT"), ("y", "INT"), ("share", "DOUBLE")];
        for (int range = 0; range < inside + except; range++)
            columns.AddRange(($"d{range}", "INT"), ($"low{range}", "DOUBLE"), ($"high{range}", "DOUBLE"));
        return Sql.Rows(columns, tasks.Select((task, i) =>
            $"{i},{task.Sample},{task.XColumn + 1},{task.YColumn + 1},{Sql.Digits(task.Share)},"
            + $"{Ranges(task.Inside, inside)},{Ranges(task.Except.Count > 0 ? task.Except : [Nothing], except)}"));
    }

    private static string Within(int range) => $"element_at(v, d{range}) >= low{range} AND element_at(v, d{range}) < high{range}";

    private static string Ranges(IReadOnlyList<ValueRange> ranges, int count)
    {
        IEnumerable<ValueRange> filled = ranges.Concat(Enumerable.Repeat(Everything, count - ranges.Count));
        return string.Join(',', filled.Select(range => $"{range.Column + 1},{Sql.Digits(range.Low)},{Sql.Digits(range.High)}"));
    }

    private static ulong Scramble(DrawnRow row)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong x = BitConverter.DoubleToUInt64Bits(row.X), y = BitConverter.DoubleToUInt64Bits(row.Y);
        ulong mixed = ((x ^ (x >> 32)) * Golden) + (y ^ (y >> 32));
        return (mixed ^ (mixed >> 29)) * Golden;
    }
}
