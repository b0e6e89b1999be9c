using MultiFit.Engine;
using MultiFit.Partitions;
using MultiFit.Runtime;
using static System.FormattableString;

namespace MultiFit.InProcess;

/// <summary>The engine for columns in memory.</summary>
internal sealed class InProcessEngine : IScanEngine
{
    private readonly ColumnPlanes[][] samples;
    private readonly GridCounter grids;
    private readonly int threads;

    /// <summary>
    /// Takes over <paramref name="values"/>, X then Y: it may replace the array's entries, but changes no value.
    /// </summary>
    public InProcessEngine(ScanColumns columns, ReadOnlyMemory<double>[] values, SampleAssignment? assignment, Workers workers)
    {
        Columns = columns;
        threads = workers.Threads;
        (SampleCensus[] census, int[] starts) = SampleSplitter.Split(values, assignment, workers);
        Samples = census;
        grids = new GridCounter((sample, column) => samples![sample][column].Values);
        samples = new ColumnPlanes[census.Length][];
        var planeArena = new Arena<ulong>(expectedLength: 4L * values.Length * BitPlane.PaddedWords(values[0].Length));
        var sortArena = new Arena<int>(expectedLength: (long)values.Length * values[0].Length);
        for (int sample = 0; sample < census.Length; sample++)
        {
            samples[sample] = new ColumnPlanes[values.Length];
            for (int column = 0; column < values.Length; column++)
            {
                ReadOnlyMemory<double> own = values[column].Slice(starts[sample], (int)census[sample].Complete);
                samples[sample][column] = new ColumnPlanes(own, planeArena, sortArena);
            }
        }
    }

    public string Name => "in-process";

    public ScanColumns Columns { get; }

    public IReadOnlyList<SampleCensus> Samples { get; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public bool CallsAreCostly => false;

    public CountingPath Path { get; set; } = BitKernels.Widest;

    /// <summary>An engine on a library user's columns, which it checks. Columns with no name get that of their place.</summary>
    public static InProcessEngine Of(
        IReadOnlyList<Column> x, IReadOnlyList<Column> y, SampleAssignment? assignment, Workers workers)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        if (x.Count == 0 || y.Count == 0)
            throw new InputException("A scan needs at least one X column and one Y column.");
        var columns = new ScanColumns(Named(x, 'x'), Named(y, 'y'));
        ReadOnlyMemory<double>[] values = [.. x.Concat(y).Select(column => column.Values)];

        var names = new HashSet<string>(StringComparer.Ordinal);
        int rows = values[0].Length;
        for (int i = 0; i < values.Length; i++)
        {
            string name = columns.All[i].Name, first = columns.All[0].Name;
            if (!names.Add(name))
                throw new InputException($"Column '{name}' is given twice. Each column belongs to X or to Y, once.");
            int length = values[i].Length;
            if (length != rows)
                throw new InputException(Invariant($"Column '{name}' has {length:N0} rows, but '{first}' has {rows:N0}."));
        }

        if (assignment is not null && assignment.KeyOfRow.Length != rows)
            throw new InputException(Invariant($"There are {assignment.KeyOfRow.Length:N0} sample keys for {rows:N0} rows."));
        return new InProcessEngine(columns, values, assignment, workers);
    }

    public Run[] FindRuns(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation)
    {
        // A column sorts itself as it answers, so all of its questions go to one thread.
        var byColumn = new Dictionary<ColumnPlanes, List<int>>();
        for (int i = 0; i < positions.Count; i++)
        {
            ColumnPlanes column = samples[positions[i].Sample][positions[i].Column];
            if (!byColumn.TryGetValue(column, out List<int>? questions))
                byColumn[column] = questions = [];
            questions.Add(i);
        }

        var runs = new Run[positions.Count];
        var columns = new List<ColumnPlanes>(byColumn.Keys);
        new Workers(threads, cancellation).For(columns.Sum(column => (long)column.Values.Length)).Each(columns.Count, i =>
        {
            foreach (int question in byColumn[columns[i]])
                runs[question] = columns[i].RunAt((int)positions[question].Position, cancellation);
        });
        return runs;
    }

    public long[][] Count(IReadOnlyList<CountTask> tasks, CancellationToken cancellation)
    {
        CountLayout layout = Columns.Layout;
        long StepsOf(CountTask task) =>
            (Samples[task.Sample].Complete * layout.Columns) + (20L * task.Cuboids.Count * layout.Stride);
        Workers workers = new Workers(threads, cancellation).For(tasks.Sum(StepsOf));
        CountTask[] bySample = [.. tasks.DistinctBy(task => task.Sample)];
        workers.Each(bySample.Length * layout.Columns, i =>
        {
            (int task, int column) = Math.DivRem(i, layout.Columns);
            samples[bySample[task].Sample][column].Apply(bySample[task].Cuts[column], cancellation);
        });

        long[][] counts = new long[tasks.Count][];
        var jobs = new List<CountingJob>();
        for (int i = 0; i < tasks.Count; i++)
        {
            counts[i] = LargeArray.Zeroed<long>(checked(tasks[i].Cuboids.Count * layout.Stride));
            AddJobs(jobs, tasks[i], counts[i], workers.Threads == 1 ? 1 : Math.Max(1, 4 * workers.Threads / tasks.Count));
        }

        workers.Each(jobs.Count, () => new PlaneCounter(layout, Path, cancellation), (i, counter) => counter.Count(jobs[i]));
        return counts;
    }

    public IReadOnlyList<DrawnRow>[] Draw(IReadOnlyList<DrawTask> tasks, CancellationToken cancellation)
    {
        var drawn = new IReadOnlyList<DrawnRow>[tasks.Count];
        var workers = new Workers(threads, cancellation);
        workers.Each(tasks.Count, i => drawn[i] = RowDraw.Of(samples[tasks[i].Sample], tasks[i], cancellation));
        return drawn;
    }

    public Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation) =>
        grids.Count(tasks, new Workers(threads, cancellation));

    public string Fingerprint(CancellationToken cancellation) =>
        ValueHash.Of(samples.SelectMany(sample => sample).Select(column => column.Values), cancellation);

    public void Dispose()
    {
    }

    private static ColumnInfo[] Named(IReadOnlyList<Column> side, char letter)
    {
        ColumnInfo WithName(ColumnInfo info, int place) =>
            info.Name.Length > 0 ? info : info with { Name = Invariant($"{letter}{place + 1}") };
        return [.. side.Select(column => column.Info).Select(WithName)];
    }

    // Rows are cut into stretches that stay in cache yet leave each cuboid some thousands. If that gives too few jobs, so are the
    // cuboids.
    private void AddJobs(List<CountingJob> jobs, CountTask task, long[] counts, int wantedJobs)
    {
        long rows = Samples[task.Sample].Complete, stretch = 1L << Math.Max(19, 12 + task.Cuboids.Resolution);
        long cuboids = task.Cuboids.Count, stretches = Math.Max(1, (rows + stretch - 1) / stretch);
        long slices = Math.Min(cuboids, (wantedJobs + stretches - 1) / stretches);
        for (long first = 0; first < rows; first += stretch)
        {
            Range ownRows = (int)first..(int)Math.Min(rows, first + stretch);
            for (int slice = 0; slice < slices; slice++)
            {
                Range members = (int)(cuboids * slice / slices)..(int)(cuboids * (slice + 1) / slices);
                jobs.Add(new CountingJob(samples[task.Sample], ownRows, task.Cuboids, members, counts));
            }
        }
    }
}
