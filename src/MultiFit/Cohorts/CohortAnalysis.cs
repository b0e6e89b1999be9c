using MultiFit.Engine;
using MultiFit.Model;
using MultiFit.Partitions;
using MultiFit.Scanning;
using MultiFit.Statistics;

namespace MultiFit.Cohorts;

/// <summary>Compares samples that were scanned each as if alone.</summary>
internal static class CohortAnalysis
{
    public static CohortResult Of(IReadOnlyList<SampleCensus> samples, IReadOnlyList<ScanResult> results)
    {
        // A sample that could not be tested is no test, and must not make the others' adjustments harsher.
        double[] holm = [.. results.Where(result => result.Tested > 0).Select(result => result.P.Log)], falseDiscovery = [.. holm];
        Adjustments.HolmInPlace(holm, holm.Length);
        Adjustments.BenjaminiHochbergInPlace(falseDiscovery);
        int next = 0;
        return new CohortResult([.. results.Select((result, i) => result.Tested == 0
            ? new SampleResult(samples[i].Key, result, null, null)
            : new SampleResult(samples[i].Key, result, new PValue(holm[next]), new PValue(falseDiscovery[next++])))]);
    }

    public static IReadOnlyList<PooledTable> Pool(CohortResult cohort)
    {
        var regions = new RegionTallies<MantelHaenszel>(cohort);
        foreach (SampleResult sample in cohort.Samples)
        {
            foreach (TestedTable table in sample.Result.Tables.TakeWhile(table => table.Resolution <= sample.Result.Options.ExhaustiveResolution))
                regions.Add(table).Value.Add(table.Counts);
        }

        double[] adjusted = [.. regions.All.Select(tally => tally.Value.LogP)];
        Adjustments.HolmInPlace(adjusted, adjusted.Length);
        ScanOptions options = cohort.First.Options;
        return [.. regions.All.Select((tally, i) =>
        {
            (double ratio, double low, double high) = tally.Value.OddsRatio;
            var p = new PValue(adjusted[i]);
            return new PooledTable(
                tally.Region, tally.Value.Tables, ratio, (low, high), new PValue(tally.Value.LogP), p, p.IsBelow(options.Alpha) && options.Reports(ratio));
        }).OrderBy(table => table.P.Log)];
    }

    public static IReadOnlyList<Recurrence> FindRecurrences(CohortResult cohort)
    {
        var regions = new RegionTallies<(int Tested, int Rising, int Falling)>(cohort);
        foreach (TestedTable table in cohort.Samples.SelectMany(sample => sample.Result.TableList.Significant()).Where(table => table.IsReported))
        {
            ref (int Tested, int Rising, int Falling) tally = ref regions.Add(table).Value;
            (table.Counts.Rises ? ref tally.Rising : ref tally.Falling)++;
        }

        foreach (TestedLevel level in cohort.Samples.SelectMany(sample => sample.Result.Scan.Levels))
        {
            for (int table = 0; table < level.Count; table++)
            {
                if (regions.Find(level, table) is { } tally)
                    tally.Value.Tested++;
            }
        }

        return [.. regions.All
            .Select(tally => new Recurrence(tally.Region, tally.Value.Tested, tally.Value.Rising, tally.Value.Falling))
            .OrderByDescending(recurrence => recurrence.Significant)
            .ThenBy(recurrence => recurrence.Region.Resolution)];
    }

    private sealed class Tally<T>(CohortRegion region)
        where T : struct
    {
        private T value;

        public CohortRegion Region => region;

        public ref T Value => ref value;
    }

    // Matches tables across samples, whose own numbers for a cuboid differ.
    private sealed class RegionTallies<T>(CohortResult cohort)
        where T : struct
    {
        private readonly CuboidSet[] cuboids = [.. Enumerable.Range(0, Limits.Resolution + 1).Select(resolution => new CuboidSet(resolution))];
        private readonly Dictionary<(int Resolution, int Cuboid, int Pair), Tally<T>> tallies = [];

        public List<Tally<T>> All { get; } = [];

        public Tally<T> Add(TestedTable table)
        {
            (int, int, int) key = (table.Resolution, cuboids[table.Resolution].Add(table.Steps), table.Pair);
            if (!tallies.TryGetValue(key, out Tally<T>? tally))
                All.Add(tallies[key] = tally = new Tally<T>(new CohortRegion(cohort, table)));
            return tally;
        }

        public Tally<T>? Find(TestedLevel level, int table) => tallies.GetValueOrDefault(
            (level.Resolution, cuboids[level.Resolution].IndexOf(level.Cuboids.Steps(level.CuboidOf(table))), level.PairOf(table)));
    }
}
