using MultiFit.Engine;
using MultiFit.Partitions;

namespace MultiFit.Benchmarks;

/// <summary>The obvious engine, for where R is absent: it sorts each column, and looks at every row for every cuboid.</summary>
internal sealed class PlainEngine(double[][] values, int xColumns) : IScanEngine
{
    private readonly double[][] sorted = [.. values.Select(column => column.Order().ToArray())];

    public string Name => "plain";

    public ScanColumns Columns { get; } = new(Named(..xColumns, values.Length), Named(xColumns.., values.Length));

    public IReadOnlyList<SampleCensus> Samples { get; } = [new(null, values[0].Length, values[0].Length)];

    public IReadOnlyList<string> Warnings => [];

    public bool CallsAreCostly => false;

    public Run[] FindRuns(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation) => [.. positions.Select(each =>
    {
        double[] column = sorted[each.Column];
        long start = each.Position, stop = start + 1;
        while (start > 0 && column[start - 1] == column[each.Position])
            start--;
        while (stop < column.Length && column[stop] == column[each.Position])
            stop++;
        return new Run(column[each.Position], start, stop);
    })];

    public long[][] Count(IReadOnlyList<CountTask> tasks, CancellationToken cancellation) =>
        [.. tasks.Select(Count)];

    public Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation) =>
        [.. tasks.Select(task => task.Pairs.Select(pair => CountGrid(pair, task.Leaves)).ToArray())];

    public IReadOnlyList<DrawnRow>[] Draw(IReadOnlyList<DrawTask> tasks, CancellationToken cancellation) =>
        throw new NotSupportedException();

    public string Fingerprint(CancellationToken cancellation) => throw new NotSupportedException();

    public void Dispose()
    {
    }

    private static ColumnInfo[] Named(Range side, int columns) =>
        Enumerable.Range(0, columns).Select(i => new ColumnInfo($"c{i}")).ToArray()[side];

    private long[] Count(CountTask task)
    {
        var cuboids = Enumerable.Range(0, task.Cuboids.Count).Select(cuboid => task.Cuboids.NodesOf(cuboid, values.Length));
        return [.. cuboids.SelectMany(nodes => Count(task.Cuts, nodes))];
    }

    private long[] Count(IReadOnlyList<ColumnCuts> cuts, Node[] nodes)
    {
        var steps = new List<(double[] Column, double Edge, bool High)>();
        for (int column = 0; column < nodes.Length; column++)
        {
            for (Node node = nodes[column]; !node.IsRoot; node = node.Parent)
                steps.Add((values[column], cuts[column].EdgeOf(node.Parent), node.IsHigh));
        }

        CountLayout layout = Columns.Layout;
        double[] edges = [.. nodes.Select((node, column) => cuts[column].EdgeOf(node))];
        long[] counts = new long[layout.Stride];
        int[] high = new int[nodes.Length];
        for (int row = 0; row < values[0].Length; row++)
        {
            int passed = 0;
            while (passed < steps.Count && (steps[passed].Column[row] >= steps[passed].Edge) == steps[passed].High)
                passed++;
            if (passed < steps.Count)
                continue;
            counts[CountLayout.Total]++;
            for (int column = 0; column < nodes.Length; column++)
                counts[CountLayout.High(column)] += high[column] = values[column][row] >= edges[column] ? 1 : 0;
            for (int x = 0; x < xColumns; x++)
            {
                for (int y = 0; y < layout.YColumns; y++)
                    counts[layout.BothHigh(x, y)] += high[x] & high[xColumns + y];
            }
        }

        return counts;
    }

    private Grid CountGrid(ColumnPair pair, IReadOnlyList<LeafMap?> leaves)
    {
        var grid = new Grid();
        foreach ((double x, double y) in values[pair.X].Zip(values[pair.Y]))
            grid[leaves[pair.X]!.LeafOf(x), leaves[pair.Y]!.LeafOf(y)]++;
        return grid;
    }
}
