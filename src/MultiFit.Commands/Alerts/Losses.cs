using MultiFit.Commands.Baselines;
using MultiFit.IO.Writing;
using MultiFit.Text;

namespace MultiFit.Commands.Alerts;

/// <summary>What the baseline could test and this run cannot, and the rows that went missing since.</summary>
internal static class Losses
{
    public static IEnumerable<Alert> OfSamples(StoredRun before, StoredRun now)
    {
        ILookup<string?, StoredSample> present = now.Samples.ToLookup(sample => sample.Group);
        foreach (StoredSample then in before.Samples.Where(sample => sample.Tested))
        {
            StoredSample? current = present[then.Group].FirstOrDefault(sample => sample.KeyIsNull == then.KeyIsNull);
            if (current is { Tested: true })
                continue;
            string subject = then.Group is null ? "Nothing can be tested" : $"Sample {then.Group} can no longer be tested";
            string rows = ValueText.Count(then.Rows, "complete row");
            string text = current is null ? $"Sample {then.Group} is gone: {rows} before, and none now."
                : $"{subject}: {rows} before and {ValueText.Count(current.Rows)} now, with too few rows or distinct values.";
            yield return new Alert(AlertKind.Lost, text, then.Group) { Figures = (then.Rows, current?.Rows ?? 0) };
        }
    }

    /// <summary>The pairs lost from samples that are still tested.</summary>
    public static IEnumerable<Alert> OfPairs(StoredRun baseline, RunTables before, RunTables now)
    {
        IEnumerable<StoredPair> flags = baseline.Samples[0].Pairs.Where(pair => pair.OfGaps);
        HashSet<NamePair> ofGaps = [.. flags.Select(pair => pair.Columns.Sorted)];
        ILookup<string?, string> testedColumns = now.Pairs.Keys
            .SelectMany(key => new[] { (key.Group, Name: key.Sorted.X), (key.Group, Name: key.Sorted.Y) })
            .Distinct()
            .ToLookup(column => column.Group, column => column.Name);
        foreach (((string? group, NamePair sorted), (NamePair pair, long rows)) in before.Pairs)
        {
            if (now.Pairs.ContainsKey((group, sorted)) || !testedColumns.Contains(group) || ofGaps.Contains(sorted))
                continue;
            string cause = new[] { pair.X, pair.Y }.Except(testedColumns[group]).ToArray() is [var column]
                ? $"{column} is absent, or has too few distinct values"
                : "they have too few rows or distinct values";
            string text = $"{pair} can no longer be tested{AlertText.In(group)}: "
                + $"{ValueText.Count(rows, "row")} before, and now {cause}.";
            yield return new Alert(AlertKind.Lost, text, group, pair.X, pair.Y) { Figures = (rows, 0) };
        }
    }

    public static IEnumerable<Alert> OfRows(StoredRun before, StoredRun now, double mostRise)
    {
        var earlier = new Dictionary<(string?, NamePair?), double>();
        foreach ((string? group, NamePair? pair, double share) in DroppedShares(before))
            earlier[(group, pair?.Sorted)] = share;

        foreach ((string? group, NamePair? pair, double share) in DroppedShares(now))
        {
            // 0.4 − 0.3 is a little over 0.1 in doubles.
            if (!earlier.TryGetValue((group, pair?.Sorted), out double then) || Math.Round(share - then, 12) <= mostRise)
                continue;
            string text = $"More rows are dropped for missing values{(pair is null ? "" : $" of {pair}")}{AlertText.In(group)}: "
                + $"{AlertText.Percent(then)} before and {AlertText.Percent(share)} now.";
            yield return new Alert(AlertKind.Dropped, text, group, pair?.X, pair?.Y) { Figures = (then, share) };
        }
    }

    // A search of all pairs drops rows pair by pair. A cohort drops them sample by sample, and as a whole.
    private static IEnumerable<(string? Group, NamePair? Pair, double Share)> DroppedShares(StoredRun run)
    {
        long rows = run.Samples.Sum(sample => sample.Rows), dropped = run.Samples.Sum(sample => sample.Dropped);
        double all = Math.Max(1, rows + dropped);
        yield return (null, null, dropped / all);
        foreach (StoredSample sample in run.IsCohort ? run.Samples : [])
            yield return (sample.Group, null, sample.DroppedShare);
        foreach (StoredPair pair in run.IsOfPairs ? run.Samples[0].Pairs.Where(pair => !pair.OfGaps) : [])
            yield return (null, pair.Columns, 1 - (pair.Rows.GetValueOrDefault() / all));
    }
}
