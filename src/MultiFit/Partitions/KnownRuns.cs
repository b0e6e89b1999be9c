namespace MultiFit.Partitions;

/// <summary>The runs of one column that the engine has told of. One run answers for every position in it.</summary>
internal sealed class KnownRuns
{
    // A run may be told twice, which no search minds.
    private readonly List<Run> runs = new(1);
    private bool sorted = true;

    public void Add(Run run)
    {
        sorted &= runs.Count == 0 || runs[^1].Start <= run.Start;
        runs.Add(run);
    }

    /// <summary>The nearest known runs below an edge, and from it on.</summary>
    public (Run? Below, Run? Above) Around(double edge)
    {
        int below = CountLeading(edge, static (run, edge) => run.Value < edge);
        return (below > 0 ? runs[below - 1] : null, below < runs.Count ? runs[below] : null);
    }

    public Run? At(long position)
    {
        int started = CountLeading(position, static (run, position) => run.Start <= position);
        return started > 0 && position < runs[started - 1].Stop ? runs[started - 1] : null;
    }

    // How many runs, in their order, come before a place.
    private int CountLeading<T>(T place, Func<Run, T, bool> isBefore)
    {
        if (!sorted)
            runs.Sort(static (a, b) => a.Start.CompareTo(b.Start));
        sorted = true;
        int low = 0, high = runs.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = isBefore(runs[middle], place) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
