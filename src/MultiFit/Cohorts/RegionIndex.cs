using MultiFit.Model;
using MultiFit.Partitions;
using MultiFit.Scanning;

namespace MultiFit.Cohorts;

/// <summary>Numbers regions in the order met. It matches tables across samples, whose own numbers for a cuboid differ.</summary>
internal sealed class RegionIndex(CohortResult cohort)
{
    private readonly CuboidSet[] cuboids = [.. Enumerable.Range(0, Limits.Resolution + 1).Select(each => new CuboidSet(each))];
    private readonly Dictionary<(int Resolution, int Cuboid, int Pair), int> numbers = [];

    public List<CohortRegion> Regions { get; } = [];

    /// <summary>Every region that some sample tested up to its exhaustive resolution.</summary>
    public static IReadOnlyList<CohortRegion> Exhaustive(CohortResult cohort)
    {
        var index = new RegionIndex(cohort);
        foreach (ScanResult result in cohort.Samples.Select(sample => sample.Result))
        {
            foreach (TestedLevel level in result.Scan.Levels.Take(result.Options.ExhaustiveResolution!.Value + 1))
            {
                for (int table = 0; table < level.Count; table++)
                    index.Add(result, level, table);
            }
        }

        return index.Regions;
    }

    /// <summary>The number of a table's region, which is added unless it is there.</summary>
    public int Add(ScanResult result, TestedLevel level, int table)
    {
        int cuboid = cuboids[level.Resolution].Add(level.Cuboids.Steps(level.CuboidOf(table)));
        (int, int, int) key = (level.Resolution, cuboid, level.PairOf(table));
        if (!numbers.TryGetValue(key, out int number))
        {
            numbers[key] = number = Regions.Count;
            Regions.Add(new CohortRegion(cohort, new TestedTable(result, level.Resolution, table)));
        }

        return number;
    }

    public bool TryFind(TestedLevel level, int table, out int number)
    {
        int cuboid = cuboids[level.Resolution].IndexOf(level.Cuboids.Steps(level.CuboidOf(table)));
        return numbers.TryGetValue((level.Resolution, cuboid, level.PairOf(table)), out number);
    }
}
