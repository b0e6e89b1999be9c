using MultiFit.Engine;
using MultiFit.Runtime;

namespace MultiFit.InProcess;

/// <summary>
/// Counts grids of columns in memory. Each column becomes one byte a value, its leaf, and keeps that form for later calls.
/// A pass then costs one increment a row, and serves up to three pairs.
/// </summary>
internal sealed class GridCounter(Func<int, int, ReadOnlyMemory<double>> valuesOfSampleAndColumn)
{
    private const int RowsPerJob = 1 << 21;

    // With fewer rows, summing the cube of three columns costs more than the passes that it saves.
    private const int RowsWorthACube = 1 << 17;

    private readonly Dictionary<int, LeafColumn?[]> columnsOfSample = [];

    public Grid[][] Count(IReadOnlyList<GridTask> tasks, Workers workers)
    {
        var grids = new Grid[tasks.Count][];
        var jobs = new List<Job>();
        var fresh = new List<LeafColumn>();
        long steps = 0;
        for (int number = 0; number < tasks.Count; number++)
        {
            GridTask task = tasks[number];
            grids[number] = new Grid[task.Pairs.Count];
            foreach (ref Grid grid in grids[number].AsSpan())
                grid = new Grid();
            if (task.Pairs.Count == 0)
                continue;
            int rows = ColumnOf(task, task.Pairs[0].X, fresh).Rows;
            bool inThrees = rows >= RowsWorthACube && task.Pairs.Count > 1;
            foreach (PairBundle bundle in inThrees ? PairBundle.InThrees(task.Pairs) : PairBundle.OneByOne(task.Pairs))
            {
                var columns = new LeafColumn[bundle.Columns.Length];
                for (int axis = 0; axis < columns.Length; axis++)
                    columns[axis] = ColumnOf(task, bundle.Columns[axis], fresh);
                for (long start = 0; start < rows; start += RowsPerJob)
                    jobs.Add(new Job(task, bundle, columns, (int)start, (int)Math.Min(rows, start + RowsPerJob), grids[number]));
                steps += rows + Grid.Size;
            }
        }

        workers.For(fresh.Sum(column => 4L * column.Rows)).Each(fresh.Count, i => fresh[i].FindLeaves());
        workers.For(steps).Each(jobs.Count, () => new LeafCube(), (job, cube) => jobs[job].Run(cube));
        return grids;
    }

    // A column that has no leaves yet by the task's map joins the fresh ones.
    private LeafColumn ColumnOf(GridTask task, int column, List<LeafColumn> fresh)
    {
        if (!columnsOfSample.TryGetValue(task.Sample, out LeafColumn?[]? columns))
            columnsOfSample[task.Sample] = columns = new LeafColumn?[task.Leaves.Count];
        if (columns[column]?.Map != task.Leaves[column])
            fresh.Add(columns[column] = new LeafColumn(valuesOfSampleAndColumn(task.Sample, column), task.Leaves[column]!));
        return columns[column]!;
    }

    private sealed class LeafColumn(ReadOnlyMemory<double> values, LeafMap map)
    {
        public LeafMap Map => map;

        public int Rows => values.Length;

        public byte[] Leaves { get; private set; } = [];

        public void FindLeaves() => Leaves = LeafBytes.Of(values.Span, map);
    }

    private sealed record Job(GridTask Task, PairBundle Bundle, LeafColumn[] Columns, int Start, int Stop, Grid[] Grids)
    {
        public void Run(LeafCube cube)
        {
            cube.Count(Array.ConvertAll(Columns, column => column.Leaves), Start, Stop);
            foreach (int place in Bundle.Places)
            {
                (int x, int y) = Task.Pairs[place];
                lock (Grids[place])
                    cube.AddTo(Grids[place], Bundle.Columns.IndexOf(x), Bundle.Columns.IndexOf(y));
            }
        }
    }
}
