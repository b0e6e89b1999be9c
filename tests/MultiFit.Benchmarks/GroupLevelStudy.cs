using MultiFit.Statistics;

namespace MultiFit.Benchmarks;

/// <summary>
/// How often a comparison rejects, on samples that vary widely in size and in dependence. docs/cohorts.md has the rates.
/// </summary>
internal static class GroupLevelStudy
{
    public const string Flag = "--group-level";

    private const int NullRuns = 1_000, PowerRuns = 200;
    private const int FewestRows = 100, MostRows = 2_000;

    // The slope of y on x: its mean, its spread among samples or donors, and what a treatment adds.
    private const double MeanSlope = 0.3, Spread = 0.4, Treatment = 0.6;

    public static void Run(TextWriter output)
    {
        output.WriteLine("| samples a group | alike | alike, paired | differing | differing, paired |");
        output.WriteLine("|---:|---:|---:|---:|---:|");
        foreach (int perGroup in (int[])[3, 4, 5, 6, 8, 12, 20])
        {
            double[] rates =
            [
                Rate(perGroup, paired: false, effect: 0, NullRuns),
                Rate(perGroup, paired: true, effect: 0, NullRuns),
                Rate(perGroup, paired: false, Treatment, PowerRuns),
                Rate(perGroup, paired: true, Treatment, PowerRuns),
            ];
            output.WriteLine($"| {perGroup} | {rates[0]:0.000} | {rates[1]:0.000} | {rates[2]:0.00} | {rates[3]:0.00} |");
        }
    }

    private static double Rate(int perGroup, bool paired, double effect, int runs)
    {
        Dictionary<string, string> Labels(Func<int, int> label) =>
            Enumerable.Range(0, 2 * perGroup).ToDictionary(sample => $"{sample}", sample => $"{label(sample)}");
        var grouping = new Grouping(Labels(sample => sample % 2)) { Blocks = paired ? Labels(sample => sample / 2) : null };
        long seed = (2 * perGroup) + (paired ? 1 : 0);
        int rejected = ParallelEnumerable.Range(0, runs).Count(run =>
        {
            CohortResult cohort = Scan(new SeededRandom(SeededRandom.Branch(seed, run)), perGroup, paired, effect);
            return cohort.CompareGroups(grouping).Comparison!.Rejected;
        });
        return (double)rejected / runs;
    }

    // Two X columns and a Y. A pair has its donor's slope, and each of its samples strays from that by half as much.
    private static CohortResult Scan(SeededRandom random, int perGroup, bool paired, double effect)
    {
        List<double> x = [], noise = [], y = [];
        List<string> keys = [];
        double ofDonor = 0;
        for (int sample = 0; sample < 2 * perGroup; sample++)
        {
            if (sample % 2 == 0 || !paired)
                ofDonor = MeanSlope + (Spread * random.Normal());
            double slope = ofDonor + (paired ? Spread / 2 * random.Normal() : 0) + (sample % 2 * effect);
            int rows = (int)(FewestRows * Math.Pow((double)MostRows / FewestRows, random.Uniform()));
            keys.AddRange(Enumerable.Repeat($"{sample}", rows));
            for (int row = 0; row < rows; row++)
            {
                x.Add(random.Normal());
                noise.Add(random.Normal());
                y.Add((slope * x[^1]) + random.Normal());
            }
        }

        var options = new ScanOptions { MaxResolution = 1, Threads = 1 };
        return Independence.ScanCohort([x.ToArray(), noise.ToArray()], [y.ToArray()], keys, options);
    }
}
