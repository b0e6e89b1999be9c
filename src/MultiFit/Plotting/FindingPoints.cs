using MultiFit.Engine;
using MultiFit.Partitions;

namespace MultiFit.Plotting;

/// <summary>Some rows of one kind, in no order, and how many of that kind there are.</summary>
internal sealed record PointSample(IReadOnlyList<DrawnRow> Rows, long Total);

/// <summary>
/// The rows to plot for a table: those in its cuboid; the others of its slice, which is the cuboid with the limits on the table's two
/// columns lifted; and the rest. Each kind is drawn at its own rate, so a tiny cuboid shows among a billion rows.
/// </summary>
internal sealed record FindingPoints(PointSample InCuboid, PointSample InSlice, PointSample Rest)
{
    /// <summary>
    /// Draws about <paramref name="rowsPerKind"/> rows of each kind for each table, in two calls to the engine that was scanned. The tables
    /// may be of different samples. With 0 rows a kind, only the totals are found.
    /// </summary>
    public static IReadOnlyList<FindingPoints> Draw(IScanEngine engine, IReadOnlyList<TestedTable> tables, int rowsPerKind, CancellationToken cancellation)
    {
        if (tables.Count == 0)
            return [];
        long[] sliceRows = CountSlices(engine, tables, cancellation);
        var totals = new List<long>();
        var tasks = new List<DrawTask>();
        for (int i = 0; i < tables.Count; i++)
        {
            TestedTable table = tables[i];
            List<ValueRange> cuboid = RangesOf(table), slice = cuboid.FindAll(range => range.Column != table.XColumn && range.Column != table.YColumn);
            Add(table, table.Counts.Total, cuboid, []);
            Add(table, sliceRows[i] - table.Counts.Total, slice, cuboid);
            Add(table, table.Result.Rows - sliceRows[i], [], slice);
        }

        IReadOnlyList<DrawnRow>[] drawn = tasks.Count > 0 ? engine.Draw(tasks, cancellation) : [];
        int next = 0;
        List<PointSample> samples = totals.ConvertAll(total => new PointSample(IsDrawn(total) ? drawn[next++] : [], total));
        return [.. samples.Chunk(3).Select(kinds => new FindingPoints(kinds[0], kinds[1], kinds[2]))];

        bool IsDrawn(long total) => total > 0 && rowsPerKind > 0;

        void Add(TestedTable table, long total, List<ValueRange> inside, List<ValueRange> except)
        {
            totals.Add(total);
            if (IsDrawn(total))
                tasks.Add(new DrawTask(table.Result.Scan.Number, table.XColumn, table.YColumn, inside, except, Math.Min(1, (double)rowsPerKind / total)));
        }
    }

    // A slice is a cuboid too, though the scan may never have counted it.
    private static long[] CountSlices(IScanEngine engine, IReadOnlyList<TestedTable> tables, CancellationToken cancellation)
    {
        var tasks = new List<CountTask>();
        var places = new List<(int Task, int Cuboid)>();
        foreach (TestedTable table in tables)
        {
            Node[] nodes = table.Nodes();
            nodes[table.XColumn] = nodes[table.YColumn] = Node.Root;
            ushort[] steps = CuboidSet.StepsOf(nodes);
            int task = tasks.FindIndex(each => each.Sample == table.Result.Scan.Number && each.Cuboids.Resolution == steps.Length);
            if (task < 0)
            {
                task = tasks.Count;
                tasks.Add(new CountTask(table.Result.Scan.Number, table.Result.Scan.Cuts, new CuboidSet(steps.Length)));
            }

            places.Add((task, tasks[task].Cuboids.Add(steps)));
        }

        long[][] counts = engine.Count(tasks, cancellation);
        return [.. places.Select(place => counts[place.Task][(place.Cuboid * engine.Columns.Layout.Stride) + CountLayout.Total])];
    }

    private static List<ValueRange> RangesOf(TestedTable table)
    {
        var ranges = new List<ValueRange>();
        Node[] nodes = table.Nodes();
        for (int column = 0; column < nodes.Length; column++)
        {
            if (nodes[column].IsRoot)
                continue;
            (Cut? low, Cut? high) = table.Result.Scan.Partitions[column].LimitsOf(nodes[column]);
            ranges.Add(new ValueRange(column, low?.Edge ?? double.NegativeInfinity, high?.Edge ?? double.NaN));
        }

        return ranges;
    }
}
