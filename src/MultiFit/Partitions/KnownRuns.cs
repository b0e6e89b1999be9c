namespace MultiFit.Partitions;

/// <summary>The runs of one column that the engine has told of. One run answers for every position in it.</summary>
internal sealed class KnownRuns
{
    private readonly List<long> starts = [];
    private readonly Dictionary<long, Run> runs = [];
    private bool sorted = true;

    public void Add(Run run)
    {
        if (!runs.TryAdd(run.Start, run))
            return;
        starts.Add(run.Start);
        sorted = false;
    }

    /// <summary>The nearest known runs below an edge, and from it on.</summary>
    public (Run? Below, Run? Above) Around(double edge)
    {
        Sort();
        int low = 0, high = starts.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = runs[starts[middle]].Value < edge ? (middle + 1, high) : (low, middle);
        }

        return (low > 0 ? runs[starts[low - 1]] : null, low < starts.Count ? runs[starts[low]] : null);
    }

    public Run? At(long position)
    {
        Sort();
        int place = starts.BinarySearch(position);
        int lastStarted = place >= 0 ? place : ~place - 1;
        if (lastStarted < 0)
            return null;
        Run run = runs[starts[lastStarted]];
        return position < run.Stop ? run : null;
    }

    private void Sort()
    {
        if (!sorted)
            starts.Sort();
        sorted = true;
    }
}
