using MultiFit.Engine;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Counting;

/// <summary>One pair of a task, and where its counts go.</summary>
internal readonly record struct WantedGrid(GridTask Task, ColumnPair Pair, Grid Counts);

/// <summary>
/// Counts grids, with a branch of a UNION ALL for each tile of columns. A row finds its leaf in each column of the tile, and
/// then gives one cell to each of the tile's pairs: pair · 1089 + x's leaf · 33 + y's leaf.
/// </summary>
internal static class GridsStatement
{
    private const string Line = ",\n    ";

    /// <summary>Fills in the grids, which come grouped by tile.</summary>
    public static void Run(RowsView rows, IReadOnlyList<WantedGrid[]> tiles, CancellationToken cancellation)
    {
        WantedGrid[] all = [.. tiles.SelectMany(tile => tile)];
        var numbers = all.Select(grid => grid.Pair).Distinct().Index().ToDictionary(each => each.Item, each => (long)each.Index);
        ILookup<(long Sample, long Pair), Grid> wanted =
            all.ToLookup(grid => ((long)grid.Task.Sample, numbers[grid.Pair]), grid => grid.Counts);

        string Branch(int tile) => $"SELECT s, cell, n FROM (\n{Tile(rows, tiles[tile], numbers)}\n) AS tile{tile}";
        foreach (object?[] row in rows.Workspace.Run(Sql.Each(tiles.Count, Branch, "\nUNION ALL\n"), cancellation))
        {
            (long pair, long cell) = Math.DivRem((long)row[1]!, Grid.Size);
            foreach (Grid grid in wanted[((long)row[0]!, pair)])
                grid.Cells[cell] = (long)row[2]!;
        }
    }

    private static string Tile(RowsView rows, WantedGrid[] grids, Dictionary<ColumnPair, long> numbers)
    {
        ColumnPair[] pairs = [.. grids.Select(grid => grid.Pair).Distinct()];
        int[] columns = [.. pairs.SelectMany(pair => new[] { pair.X, pair.Y }).Distinct().Order()];
        ILookup<int, GridTask> tasks = grids.Select(grid => grid.Task).Distinct().ToLookup(task => task.Sample);
        StepFunction[] leaves = [.. columns.Select(column => LeavesOf(column, tasks, rows.Samples.Count))];
        (string search, string searched) = StepFunction.Search(leaves, rows.Of(tasks.Select(sample => sample.Key)));

        string Leaf(int column, StepFunction leaf) =>
            $"CASE WHEN {RowsView.IsMissing($"v{column}")} THEN {Grid.Missing} ELSE {leaf.Output} END AS leaf{column}";
        string Cell(ColumnPair pair) => $"{numbers[pair] * Grid.Size} + leaf{pair.X} * {Grid.Side} + leaf{pair.Y}";
        return $"""
            WITH
            {search},
              leaves AS (SELECT s,
                {string.Join(Line, columns.Zip(leaves, Leaf))}
                FROM {searched}),
              placed AS (SELECT s, explode(array(
                {string.Join(Line, pairs.Select(Cell))})) AS cell FROM leaves)
            SELECT s, cell, count(*) AS n FROM placed GROUP BY s, cell
            """;
    }

    private static StepFunction LeavesOf(int column, ILookup<int, GridTask> tasks, int samples)
    {
        var function = new StepFunction(column);
        for (int sample = 0; sample < samples; sample++)
        {
            LeafMap? leaves = tasks[sample].Select(task => task.Leaves[column]).OfType<LeafMap>().FirstOrDefault();
            if (leaves?.LeafOfLabel is { } ofLabel)
                AddLabels(function, ofLabel);
            else
                AddEdges(function, leaves?.Edges ?? []);
        }

        return function;
    }

    private static void AddEdges(StepFunction function, double[] edges)
    {
        foreach ((int leaf, double edge) in edges.Index())
            function.Add(leaf, edge);
        function.EndSample(edges.Length);
    }

    // A label's value is its place, so there is an edge wherever the next label has another leaf.
    private static void AddLabels(StepFunction function, byte[] leafOfLabel)
    {
        for (int label = 1; label < leafOfLabel.Length; label++)
        {
            if (leafOfLabel[label] != leafOfLabel[label - 1])
                function.Add(leafOfLabel[label - 1], label);
        }

        function.EndSample(leafOfLabel.LastOrDefault());
    }
}
