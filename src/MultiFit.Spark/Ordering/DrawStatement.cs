using MultiFit.Engine;
using MultiFit.Folds;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Ordering;

/// <summary>
/// Draws a few rows, from which each column's buckets take their centre and scale. Only their quartiles leave the cluster.
/// </summary>
internal static class DrawStatement
{
    private const int Quartiles = 3;

    // In interquartile ranges. The first rows of a sorted column lie thousands of theirs from its mean.
    private const double FurthestMean = 2;

    public static BucketScale[] Run(RowsView rows, int buckets, CancellationToken cancellation) =>
        buckets == 1 ? [.. Enumerable.Repeat(BucketScale.Of([]), rows.Columns)] : rows.Scales ??= Find(rows, cancellation);

    private static BucketScale[] Find(RowsView rows, CancellationToken cancellation)
    {
        RowsTask few = PickedRowsStatement.FirstRows(rows);
        if (OfTypicalFirstRows(rows, few, cancellation) is { } scales)
            return scales;
        string sql = rows.Workspace.Pass("draw", Text(rows, share: Math.Min(1, (double)few.Limit / rows.Count)));
        IEnumerable<double> quartiles = rows.Workspace.RunForOneRow(sql, cancellation).Select(cell => (double?)cell ?? 0);
        return [.. quartiles.Chunk(Quartiles).Select(own => BucketScale.OfQuartiles(own[0], own[1], own[2]))];
    }

    private static string Text(RowsView rows, double share)
    {
        static string Distinct(int column) =>
            $"sort_array(collect_set(CASE WHEN abs(v{column}) <= {Sql.Real(double.MaxValue)} THEN v{column} END)) AS set{column}";
        static string Quartile(int i) => $"CASE WHEN size(set{i / Quartiles}) > 0 THEN element_at(set{i / Quartiles}, "
            + $"shiftright({1 + (i % Quartiles)} * size(set{i / Quartiles}), 2) + 1) END AS quartile{i}";
        return $"""
            SELECT {Sql.Each(Quartiles * rows.Columns, Quartile, ",\n  ")}
            FROM (SELECT {Sql.Each(rows.Columns, Distinct, ",\n    ")}
              FROM {rows.Name} WHERE rand(1) < {Sql.Real(share)}) AS drawn
            """;
    }

    // They save a pass, if they lie where the whole table does.
    private static BucketScale[]? OfTypicalFirstRows(RowsView rows, RowsTask few, CancellationToken cancellation)
    {
        if (rows.StayOnCluster || rows.Sums is not { } sums || rows.Count < rows.Workspace.Tuning.RowsWorthAPilot)
            return null;
        double[][] first = PickedRowsStatement.Run(rows, few, cancellation).Columns;
        BucketScale[] scales = [.. first.Select(BucketScale.Of)];
        bool IsTypical(int column)
        {
            double mean = sums[column] / rows.Census.Present(0, column);
            bool isStuck = first[column].Where(double.IsFinite).Distinct().Count() < 2;
            return !isStuck && Math.Abs(mean - scales[column].Centre) * scales[column].Scale <= FurthestMean;
        }

        return Enumerable.Range(0, rows.Columns).All(IsTypical) ? scales : null;
    }
}
