using MultiFit.Engine;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Counting;

/// <summary>
/// Sends a batch of grids as one statement, unless it is too large, and checks each against the census and the runs.
/// </summary>
internal sealed class DistributedGrids(RowsView rows)
{
    // What a row of the result weighs against SparkTuning.CellsPerStatement.
    private const int CellsPerRow = 3;

    public Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation)
    {
        static WantedGrid[] GridsOf(GridTask task) => [.. task.Pairs.Select(pair => new WantedGrid(task, pair, new Grid()))];
        WantedGrid[][] byTask = [.. tasks.Select(GridsOf)];
        WantedGrid[] all = [.. byTask.SelectMany(grids => grids)];
        foreach (List<WantedGrid> some in Statements(all))
            GridsStatement.Run(rows, some, cancellation);
        Array.ForEach(all, grid => rows.Known.CheckGrid(grid.Task, grid.Pair, grid.Counts));
        return Array.ConvertAll(byTask, grids => Array.ConvertAll(grids, grid => grid.Counts));
    }

    // A statement counts each of its pairs in each of its samples. Taking neighbouring pairs together keeps its columns few.
    private IEnumerable<List<WantedGrid>> Statements(WantedGrid[] grids)
    {
        SparkTuning tuning = rows.Workspace.Tuning;
        (int, int) BlockOf(ColumnPair pair) =>
            (Math.Min(pair.X, pair.Y) / tuning.TileSide, Math.Max(pair.X, pair.Y) / tuning.TileSide);
        List<WantedGrid> statement = [];
        HashSet<ColumnPair> pairs = [];
        long cellsPerPair = 0;
        foreach (WantedGrid grid in grids.OrderBy(grid => (grid.Task.Sample, BlockOf(grid.Pair))))
        {
            long own = Math.Min(Grid.Size, rows.Samples[grid.Task.Sample].Complete) * CellsPerRow;
            cellsPerPair += statement is [.., var last] && last.Task.Sample == grid.Task.Sample ? 0 : own;
            pairs.Add(grid.Pair);
            if (statement.Count > 0 && pairs.Count * cellsPerPair > tuning.CellsPerStatement)
            {
                yield return statement;
                (statement, pairs, cellsPerPair) = ([], [grid.Pair], own);
            }

            statement.Add(grid);
        }

        if (statement.Count > 0)
            yield return statement;
    }
}
