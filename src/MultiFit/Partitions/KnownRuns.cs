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

    public Run? At(long position)
    {
        if (!sorted)
            starts.Sort();
        sorted = true;
        int place = starts.BinarySearch(position);
        int lastStarted = place >= 0 ? place : ~place - 1;
        if (lastStarted < 0)
            return null;
        Run run = runs[starts[lastStarted]];
        return position < run.Stop ? run : null;
    }
}
