using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MultiFit.Engine;
using MultiFit.Model;
using MultiFit.Runtime;
using MultiFit.Statistics;

namespace MultiFit.Pairs;

/// <summary>
/// Tests one pair at a time from its grid, as docs/method.md says. A class is a family and a resolution; it has a share of α,
/// within which Holm's adjustment runs. One thread uses one tester.
/// </summary>
internal sealed class PairTester(TableChances chances)
{
    private const int MostResolution = 6;
    private const int ClassesPerFamily = MostResolution + 1;

    private static readonly ScanOptions Defaults = new();

    private readonly GridTables tables = new();
    private readonly List<PairTest> tests = [];
    private readonly int[] testsInClass = new int[3 * ClassesPerFamily];
    private readonly double[] logShareOfFamily = new double[3];

    // What the least p of each class is multiplied by: its tests over its share.
    private readonly double[] logFactors = new double[3 * ClassesPerFamily];
    private double[] floors = [];
    private PairColumn x = null!, y = null!;

    /// <summary>The rows that have both values.</summary>
    public long Rows => tables.Rows;

    /// <summary>The tests that the pair's rows allow: boxes, then patterns, then the trend.</summary>
    public ReadOnlySpan<PairTest> Tests => CollectionsMarshal.AsSpan(tests);

    public void Load(Grid grid, PairColumn xColumn, PairColumn yColumn)
    {
        (x, y) = (xColumn, yColumn);
        tables.Load(grid);
        tests.Clear();
        Array.Clear(testsInClass);

        int allowedByRows = Math.Clamp(BitOperations.Log2((ulong)Rows / 32), 1, MostResolution);
        int resolution = Math.Min(allowedByRows, x.Leaves.Height + y.Leaves.Height - 2);
        var sizes = MinimumSizes.Of(Defaults, Rows);
        AddTables(TestFamily.Box, x.Boxes, y.Boxes, 0..resolution, sizes);
        AddTables(TestFamily.Pattern, x.Patterns, y.Patterns, 1..resolution, sizes);
        bool hasTrend = resolution > 0 && x.Rings is not null && y.Rings is not null;
        if (hasTrend && tests is [{ Family: TestFamily.Box, Resolution: 0 } first, ..])
            Add(first with { Family = TestFamily.Trend });

        double parts = 2 + (resolution > 0 ? 1 : 0) + (hasTrend ? 1 : 0);
        logShareOfFamily[(int)TestFamily.Box] = Math.Log(2 / parts / (resolution + 1));
        logShareOfFamily[(int)TestFamily.Pattern] = Math.Log(1 / parts / resolution);
        logShareOfFamily[(int)TestFamily.Trend] = Math.Log(1 / parts);
        for (int place = 0; place < logFactors.Length; place++)
            logFactors[place] = Math.Log(testsInClass[place]) - logShareOfFamily[place / ClassesPerFamily];
    }

    /// <summary>
    /// The pair's p, which is its least adjusted one, and the test that gave it, or none if p is 1. A table's p is at least its
    /// own probability, which is far cheaper, so only the few tables that this does not rule out are tested in full.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public (double LogP, TestOutcome? Least) FindLeast()
    {
        ReadOnlySpan<PairTest> all = Tests;
        floors = floors.Length < all.Length ? new double[2 * all.Length] : floors;
        int likeliest = 0;
        for (int i = 0; i < all.Length; i++)
        {
            floors[i] = chances.LogFloor(all[i].Counts) + logFactors[ClassOf(all[i])];
            likeliest = floors[i] < floors[likeliest] ? i : likeliest;
        }

        // The table with the lowest floor goes first, as it rules out the most.
        (double LogP, TestOutcome? Least) least = (0, null);
        for (int step = -1; step < all.Length; step++)
        {
            int i = step < 0 ? likeliest : step;
            if (step == likeliest || (floors[i] >= least.LogP && all[i].Family != TestFamily.Trend))
                continue;
            TestOutcome outcome = Run(all[i]);
            double logAdjusted = outcome.LogP + logFactors[ClassOf(all[i])];
            least = logAdjusted < least.LogP ? (logAdjusted, outcome) : least;
        }

        return least;
    }

    /// <summary>
    /// After <see cref="FindLeast"/>, the test to put in words: the best of the tables that take few, if it carries a good part
    /// of the evidence, and else the one that gave the pair its p.
    /// </summary>
    public TestOutcome FindClearest(double logLeast, TestOutcome least)
    {
        int plainest = -1;
        for (int i = 0; i < tests.Count; i++)
        {
            if (Tests[i] is { Family: not TestFamily.Trend, IsPlain: true } && (plainest < 0 || floors[i] < floors[plainest]))
                plainest = i;
        }

        if (plainest < 0 || tests[plainest] == least.Test)
            return least;
        TestOutcome table = Run(tests[plainest]);
        return Convinces(table.LogP + logFactors[ClassOf(table.Test)], logLeast) ? table : least;
    }

    /// <summary>Whether a p-value is small in itself, and on the log scale a good part of a pair's least.</summary>
    public static bool Convinces(double logP, double logLeast) => logP <= Math.Min(0.2 * logLeast, Math.Log(1e-3));

    /// <summary>Every test in full, with its adjusted p.</summary>
    public IEnumerable<(TestOutcome Outcome, PValue Adjusted)> RunAll()
    {
        var all = new List<(TestOutcome, PValue)>();
        foreach (IGrouping<int, PairTest> inClass in tests.GroupBy(test => ClassOf(test)).OrderBy(group => group.Key))
        {
            TestOutcome[] outcomes = [.. inClass.Select(Run)];
            double[] logHolm = Array.ConvertAll(outcomes, outcome => outcome.LogP);
            Adjustments.HolmInPlace(logHolm, logHolm.Length);
            double logShare = logShareOfFamily[inClass.Key / ClassesPerFamily];
            all.AddRange(outcomes.Select((outcome, i) => (outcome, new PValue(Math.Min(0, logHolm[i] - logShare)))));
        }

        return all;
    }

    private static int ClassOf(in PairTest test) => ((int)test.Family * ClassesPerFamily) + test.Resolution;

    private TestOutcome Run(PairTest test)
    {
        if (test.Family != TestFamily.Trend)
            return new TestOutcome(test, FisherTest.Of(test.Counts).LogP, test.Counts.Rises);
        (double logP, bool rises) = TrendTest.Of(x.Rings!, y.Rings!, (a, b) => tables.RowsIn(x.LeavesOf(a), y.LeavesOf(b)));
        return new TestOutcome(test, logP, rises);
    }

    [MethodImpl(Hot.Loop)]
    private void AddTables(TestFamily family, Split[] xSplits, Split[] ySplits, Range resolutions, MinimumSizes sizes)
    {
        foreach (Split xSplit in xSplits)
        {
            tables.Choose(xSplit);
            foreach (Split ySplit in ySplits)
            {
                int resolution = xSplit.Depth + ySplit.Depth - 2;
                if (resolution > resolutions.End.Value)
                    break;
                if (resolution < resolutions.Start.Value)
                    continue;
                TableCounts counts = tables.With(ySplit);
                if (sizes.Admit(counts))
                    Add(new PairTest(family, xSplit, ySplit, counts));
            }
        }
    }

    private void Add(in PairTest test)
    {
        tests.Add(test);
        testsInClass[ClassOf(test)]++;
    }
}
