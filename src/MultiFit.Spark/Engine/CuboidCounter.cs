using MultiFit.Engine;
using MultiFit.Partitions;
using MultiFit.Spark.Rows;

namespace MultiFit.Spark.Engine;

/// <summary>
/// Sends a batch of cuboids as few statements as its size allows. Each also counts the root cuboid of its samples, which must never differ
/// from the first time: that is what catches a table that changes during the scan.
/// </summary>
internal sealed class CuboidCounter(RowsView rows)
{
    private readonly Tiling tiling = new(rows.Layout, rows.Workspace.Tuning.TileSide);
    private readonly Dictionary<int, (double[] Edges, long[] Counts)> roots = [];
    private readonly Dictionary<(int Sample, int Column, double Edge), long> rowsBelow = [];

    /// <summary>Notes the first runs found, among which are the roots' cuts, so that a change before the first counts shows too.</summary>
    public void Expect(IReadOnlyList<SortedPosition> positions, Run[] runs)
    {
        if (rowsBelow.Count > 0)
            return;
        foreach ((SortedPosition position, Run run) in positions.Zip(runs))
        {
            rowsBelow[(position.Sample, position.Column, run.Value)] = run.Start;
            if (run.Value < double.PositiveInfinity)
                rowsBelow[(position.Sample, position.Column, Math.BitIncrement(run.Value))] = run.Stop;
        }
    }

    public long[][] Count(IReadOnlyList<CountTask> tasks, CancellationToken cancellation)
    {
        int stride = rows.Layout.Stride;
        long[][] counts = [.. tasks.Select(task => new long[task.Cuboids.Count * stride])];
        IEnumerable<WantedCuboid> cuboids = tasks.SelectMany((task, t) =>
            Enumerable.Range(0, task.Cuboids.Count).Select(i => new WantedCuboid(task, i, counts[t].AsMemory(i * stride, stride))));
        int perStatement = Math.Max(1, rows.Workspace.Tuning.CellsPerStatement / (tiling.Tiles.Count * tiling.Layout.Stride));
        foreach (WantedCuboid[] some in cuboids.Chunk(perStatement))
        {
            WantedCuboid[] sentinels =
            [
                .. some.Select(cuboid => cuboid.Task).DistinctBy(task => task.Sample)
                    .Select(task => new WantedCuboid(task with { Cuboids = CuboidSet.OfRoot() }, 0, new long[stride])),
            ];
            CountsStatement.Run(rows, tiling, [.. sentinels, .. some], cancellation);
            Array.ForEach(sentinels, Check);
            if (Array.Exists(some, HasNegativeCell))
                throw RowsView.Changed("a table's counts do not add up");
        }

        return counts;
    }

    private bool HasNegativeCell(WantedCuboid cuboid)
    {
        for (int pair = 0; pair < rows.Layout.Pairs; pair++)
        {
            if (!rows.Layout.Table(cuboid.Counts.Span, pair).IsPossible)
                return true;
        }

        return false;
    }

    private void Check(WantedCuboid root)
    {
        int sample = root.Task.Sample;
        long[] counts = root.Counts.ToArray();
        if (counts[CountLayout.Total] != rows.Samples[sample].Complete)
            throw RowsView.Changed($"{rows.Samples[sample].Complete} rows became {counts[CountLayout.Total]}");

        double[] edges = [.. root.Task.Cuts.Select(cuts => cuts.EdgeOf(Node.Root))];
        for (int column = 0; column < edges.Length; column++)
        {
            long below = counts[CountLayout.Total] - counts[CountLayout.High(column)];
            if (rowsBelow.GetValueOrDefault((sample, column, edges[column]), below) is var expected && expected != below)
                throw RowsView.Changed($"{expected} rows below a cut became {below}");
        }

        // A second scan on the same engine may cut the root elsewhere.
        if (roots.TryGetValue(sample, out (double[] Edges, long[] Counts) first) && first.Edges.SequenceEqual(edges) && !first.Counts.SequenceEqual(counts))
            throw RowsView.Changed("the counts of resolution 0 are no longer the same");
        roots[sample] = (edges, counts);
    }
}
