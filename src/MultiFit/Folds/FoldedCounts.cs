using System.Collections.Concurrent;
using MultiFit.Engine;
using MultiFit.Partitions;
using MultiFit.Runtime;

namespace MultiFit.Folds;

/// <summary>
/// Counts cuboids in few passes. A pass counts finer resolutions ahead, and once the rows still in play are few, the last pass
/// fetches them and the rest of the scan counts those.
/// </summary>
internal sealed class FoldedCounts(IFoldSource source, KnownTable table, FoldLimits limits, int? threads)
{
    // Fetching a row costs about as much as passing over four, and saves two passes or more.
    private const int PassedPerFetched = 2;
    private const int FinestResolutionKept = 6;

    private readonly CountingAhead ahead = new(source, table, limits);

    // A sample's cuts are one object throughout a scan, and another in the next scan.
    private readonly Dictionary<IReadOnlyList<ColumnCuts>, CountedLevel> latest = [];
    private readonly Dictionary<(IReadOnlyList<ColumnCuts> Cuts, int Resolution), CountedLevel> countedAhead = [];

    // Only a scan's loop asks how far ahead, and goes on to finer cuboids. A report does neither.
    private bool finerWillFollow;

    public void ExpectDepth() => ahead.ExpectsDepth = true;

    /// <summary>How many resolutions past these the next <see cref="Count"/> would take too, if their nodes were cut.</summary>
    public int LevelsAhead(IReadOnlyList<CountTask> tasks)
    {
        finerWillFollow = true;
        List<CountTask> open = [.. tasks.Where(task => Recall(task) is null && RowsInHand(task) is null)];
        return open.Count == 0 || AreWorthFetching(open) ? 0 : ahead.Levels(open, Descendants.PossibleHalves).Count();
    }

    public long[][] Count(IReadOnlyList<CountTask> tasks, CancellationToken cancellation)
    {
        long[]?[] counts = [.. tasks.Select(Recall)];
        IReadOnlyList<RowPiece>?[] rows = [.. tasks.Select(RowsInHand)];
        int[] open = [.. Enumerable.Range(0, tasks.Count).Where(i => counts[i] is null && rows[i] is null)];
        List<CountTask> asked = [.. open.Select(i => tasks[i])];
        if (asked.Count > 0 && AreWorthFetching(asked))
        {
            var fold = new CuboidRowsFold(table.Scope, asked);
            FoldState picked = table.Checked(fold, source.Run(fold, cancellation));
            ILookup<int, RowPiece> bySample = fold.Answers(picked).ToLookup(piece => piece.Sample);
            Array.ForEach(open, i => rows[i] = [.. bySample[tasks[i].Sample]]);
        }
        else if (asked.Count > 0)
        {
            foreach ((int i, long[] own) in open.Zip(CountWithDescendants(asked, cancellation)))
                counts[i] = own;
        }

        long[][] all = [.. tasks.Select((task, i) => counts[i] ?? CountHere(task, rows[i]!, cancellation))];
        foreach ((int i, CountTask task) in tasks.Index())
        {
            latest[task.Cuts] = new CountedLevel(task.Cuboids, all[i]) { Rows = rows[i] };

            // A report asks again about coarse cuboids, for the totals of its plots.
            if (table.Samples.Count == 1 && task.Cuboids.Resolution <= FinestResolutionKept)
                countedAhead.TryAdd((task.Cuts, task.Cuboids.Resolution), new CountedLevel(task.Cuboids, all[i]));
            else
                countedAhead.Remove((task.Cuts, task.Cuboids.Resolution));
        }

        finerWillFollow = false;
        return all;
    }

    private long[]? Recall(CountTask task) =>
        countedAhead.GetValueOrDefault((task.Cuts, task.Cuboids.Resolution))?.CountsOf(task.Cuboids);

    private long? RowsOf(CountTask task) => latest.GetValueOrDefault(task.Cuts)?.RowsOfHalves(task.Cuboids);

    private IReadOnlyList<RowPiece>? RowsInHand(CountTask task) =>
        latest.GetValueOrDefault(task.Cuts)?.Rows is { } rows && RowsOf(task) is not null ? rows : null;

    // Cuboids overlap, so their rows are at most this many.
    private bool AreWorthFetching(List<CountTask> tasks)
    {
        long? rows = tasks.Aggregate((long?)0, (sum, task) => sum + RowsOf(task));
        return rows * PassedPerFetched <= table.Rows && rows * table.Layout.Columns * sizeof(double) < source.BytesToKeep;
    }

    private long[] CountHere(CountTask task, IReadOnlyList<RowPiece> pieces, CancellationToken cancellation)
    {
        var fold = new CountFold(table.Scope, [task], table.Layout);
        var left = new ConcurrentQueue<RowPiece>(pieces);
        IEnumerable<RowPiece> PiecesOfThread()
        {
            while (left.TryDequeue(out RowPiece? piece))
                yield return piece;
        }

        Workers workers = new Workers(threads, cancellation).For(pieces.Count > 1 ? pieces.Sum(piece => (long)piece.Rows) : 0);
        long[] counts = fold.Run(workers, PiecesOfThread).Counts;
        long rows = counts.Chunk(table.Layout.Stride).Sum(cuboid => cuboid[CountLayout.Total]);
        return rows == RowsOf(task) ? counts : throw KnownTable.Changed($"{RowsOf(task)} rows of some cuboids became {rows}");
    }

    private long[][] CountWithDescendants(List<CountTask> asked, CancellationToken cancellation)
    {
        IEnumerable<List<CountTask>> finer = finerWillFollow ? ahead.Levels(asked, Descendants.Halves) : [];
        List<CountTask> all = [.. asked, .. finer.SelectMany(level => level)];
        long[][] counts = [.. all.Select(task => new long[task.Cuboids.Count * table.Layout.Stride])];
        foreach (List<TaskSlice> pass in TaskSlice.InPasses(all, task => task.Cuboids.Count, limits.Counts / table.Layout.Stride))
        {
            IEnumerable<CountTask> samples = pass.Select(slice => all[slice.Task]).DistinctBy(task => task.Sample);
            CountTask[] roots = [.. samples.Select(Descendants.AtRoot)];
            CountTask PartOf(TaskSlice slice) =>
                all[slice.Task] with { Cuboids = all[slice.Task].Cuboids.Slice(slice.Start, slice.Count) };
            var fold = new CountFold(table.Scope, [.. pass.Select(PartOf), .. roots], table.Layout);
            FoldState counted = source.Run(fold, cancellation);
            foreach ((int i, CountTask root) in roots.Index())
                table.CheckRoot(root, fold.CountsOf(counted, pass.Count + i).ToArray());
            foreach ((int i, TaskSlice slice) in pass.Index())
                fold.CountsOf(counted, i).CopyTo(counts[slice.Task].AsMemory(slice.Start * table.Layout.Stride));
        }

        for (int i = asked.Count; i < all.Count; i++)
            countedAhead[(all[i].Cuts, all[i].Cuboids.Resolution)] = new CountedLevel(all[i].Cuboids, counts[i]);
        return counts[..asked.Count];
    }
}
