using MultiFit.Statistics;

namespace MultiFit.Pairs;

/// <summary>One test of a pair, as a row of a table. <paramref name="Adjusted"/> is for the pair's own tests alone.</summary>
internal sealed record ListedTest(TestedPair Pair, PairTest Test, PValue P, PValue? Adjusted)
{
    /// <summary>
    /// A box's two nodes, "L|*"; a pattern's two sets of depths, "1+2|1". A level stands for an unordered column's.
    /// </summary>
    public string Name => $"{Test.X.Name}|{Test.Y.Name}";

    /// <summary>Null for the trend, which is no one table.</summary>
    public TableCounts? Counts => Test.Family == TestFamily.Trend ? null : Test.Counts;

    /// <summary>The boxes of resolution 0 and 1, which every pair keeps.</summary>
    public static IEnumerable<ListedTest> CoarseOf(PairsResult result) => result.Pairs.SelectMany(
        pair => pair.CoarseTables, (pair, test) => new ListedTest(pair, test, new PValue(FisherTest.Of(test.Counts).LogP), null));

    /// <summary>All tests, worked out again from the grids, which every pair must have kept.</summary>
    public static IEnumerable<ListedTest> AllOf(PairsResult result)
    {
        var tester = new PairTester(new TableChances(0));
        foreach (TestedPair pair in result.Pairs)
        {
            tester.Load(pair.Grid!, pair.XColumn, pair.YColumn);
            foreach ((TestOutcome outcome, PValue adjusted) in tester.RunAll())
                yield return new ListedTest(pair, outcome.Test, new PValue(outcome.LogP), adjusted);
        }
    }
}
