using MultiFit.Pairs;
using MultiFit.Statistics;

namespace MultiFit.Tests;

public sealed class PairsTests
{
    private readonly Random random = new(1);

    [Fact]
    public void A_pairs_p_is_the_least_of_all_its_tests_though_few_are_run() => Seeded.Check(RandomData.Any, 25, data =>
    {
        var options = new PairsOptions { KeepAllGrids = true, KeepIdentifiers = true };
        Column label = Labels("label", data.Rows, row => row % 7 % 4);
        Column[] columns = [.. RandomData.Named(data.Columns()), label, Uniform("u", data.Rows)];

        PairsResult result = Independence.Pairs(columns, options);

        foreach (IGrouping<TestedPair, ListedTest> tests in ListedTest.AllOf(result).GroupBy(test => test.Pair))
        {
            Assert.Equal(tests.Key.Tested, tests.Count());
            Assert.Equal(tests.Min(test => test.Adjusted!.Value.Log), tests.Key.P.Log, 1e-9);
        }
    });

    [Fact]
    public void The_floor_of_a_trends_p_is_below_it_and_near_enough_to_spare_most_tests()
    {
        int spared = 0;
        for (int trial = 0; trial < 100; trial++)
        {
            int size = trial % 2 == 0 ? 300 : 1 + (trial / 10);
            long Cell() => size + (long)(Math.Sqrt(size) * Math.Clamp(RandomData.Normal(random), -1, 4));
            TableCounts Table() => new(Cell(), Cell(), Cell(), Cell());
            WeightedTable[] blocks =
                [.. Enumerable.Range(0, 1 + (trial % 16)).Select(i => new WeightedTable((2 * i) + 1, Table()))];

            double floor = TrendTest.LogFloor(blocks);

            Assert.InRange(floor, double.NegativeInfinity, StratifiedTest.Of(blocks).LogP);
            spared += size == 300 && floor > Math.Log(0.25) ? 1 : 0;
        }

        Assert.InRange(spared, 26, 50);
    }

    [Fact]
    public void Its_boxes_are_those_of_a_scan_of_the_two_columns()
    {
        Column x = Uniform("x", 2_000), y = Of("y", 2_000, row => Math.Round(9 * x.Values.Span[row] * random.NextDouble()));

        PairsResult pairs = Independence.Pairs([x, y]);

        ScanResult scan = Independence.Scan([x], [y], new ScanOptions { MaxResolution = 1 });
        Assert.Equal(
            scan.Tables.Select(table => (table.Cuboid, table.Counts)).OrderBy(table => table.Cuboid),
            ListedTest.CoarseOf(pairs).Select(test => (test.Name, test.Test.Counts)).OrderBy(table => table.Name));
    }

    [Fact]
    public void Independent_columns_with_ties_labels_and_gaps_keep_the_level()
    {
        const int Rows = 600;
        Column[] columns =
        [
            .. Enumerable.Range(0, 8).SelectMany(i => (Column[])
            [
                Uniform($"u{i}", Rows),
                Of($"t{i}", Rows, _ => Math.Max(0, random.Next(-9, 5))),
                Of($"g{i}", Rows, _ => random.Next(5) == 0 ? double.NaN : random.NextDouble()),
                Labels($"l{i}", Rows, _ => random.Next(5)),
            ]),
        ];

        PairsResult result = Independence.Pairs(columns);

        Assert.Equal((40 * 39 / 2) - 8, result.Pairs.Count);
        Assert.InRange(result.Pairs.Count(pair => pair.P.Value < 0.05), 1, 0.05 * result.Pairs.Count);
        Assert.DoesNotContain(result.Pairs, pair => pair.Dependent);
    }

    [Fact]
    public void Pairs_are_ranked_by_strength_and_a_bend_is_told_from_a_trend()
    {
        Column x = Uniform("x", 4_000);
        Column bend = Of("bend", 4_000, row => Math.Abs(x.Values.Span[row] - 0.5) + (0.02 * random.NextDouble()));
        Column fall = Of("fall", 4_000, row => random.NextDouble() - x.Values.Span[row]);

        PairsResult result = Independence.Pairs([bend, fall, Uniform("noise", 4_000), x], new PairsOptions { Target = "x" });

        Assert.Equal(
            [("bend", true, true), ("fall", true, false), ("noise", false, false)],
            result.Pairs.Select(pair => (pair.X.Name, pair.Dependent, pair.IsMissedByCorrelation)));
        Assert.Matches(
            @"^0\.2\d+ ≤ x < 0\.7\d+ in 9\d% of rows where bend < 0\.2\d+, against \d% of the others$", result.Pairs[0].Finding);
        Assert.Equal(["x falls with fall", "no dependence found"], result.Pairs.Skip(1).Select(pair => pair.Finding));
    }

    [Fact]
    public void Being_missing_is_tested_against_the_other_columns_unless_that_is_turned_off()
    {
        Column age = Of("age", 1_000, row => row % 50);
        Column income = Of("income", 1_000, row => row % 50 >= 25 && row % 4 > 0 ? double.NaN : random.NextDouble());

        PairsResult result = Independence.Pairs([age, income]);

        TestedPair gaps = result.Pairs[0];
        Assert.Equal(("age", "missing(income)", 1_000, true), (gaps.X.Name, gaps.Y.Name, gaps.Rows, gaps.IsOfGaps));
        Assert.Equal("income is missing in 76% of rows where age ≥ 25, against 0% of the others", gaps.Finding);
        Assert.Equal((620, false), (result.Pairs[1].Rows, result.Pairs[1].Dependent));
        Assert.Single(Independence.Pairs([age, income], new PairsOptions { Gaps = false }).Pairs);
    }

    [Fact]
    public void A_column_of_one_value_or_none_has_only_its_gaps_to_test()
    {
        Column x = Uniform("x", 500), mark = Of("mark", 500, row => x.Values.Span[row] > 0.7 ? 1 : double.NaN);

        PairsResult result = Independence.Pairs([x, mark]);

        Assert.Equal("missing(mark)", Assert.Single(result.Pairs).Y.Name);
        Assert.Contains("constant", Assert.Single(result.LeftOut).Reason);
    }

    [Fact]
    public void Labels_past_the_31_commonest_share_a_level()
    {
        Column label = Labels("label", 4_000, row => row % 80 < 62 ? row % 31 : 31 + (row % 13));
        Column rare = Of("rare", 4_000, row => row % 80 < 62 ? 0 : 1);

        TestedPair pair = Assert.Single(Independence.Pairs([label, rare]).Pairs);

        Assert.Equal(32, pair.Tested);
        Assert.Equal(1, pair.Strength, 1e-9);
        Assert.Contains("label is one of 13 rarer labels", pair.Finding);
    }

    [Fact]
    public void No_result_depends_on_threads_and_only_the_strongest_pairs_keep_their_grids()
    {
        Column[] columns = [.. Enumerable.Range(0, 72).Select(i => Of($"c{i}", 100, row => random.Next(3) + (i > 69 ? row : 0)))];
        string[] Lines(PairsResult result) => [.. result.Pairs.Select(pair => $"{pair} {pair.P.Log} {pair.Strength}")];

        PairsResult result = Independence.Pairs(columns);

        Assert.Equal(Lines(Independence.Pairs(columns, new PairsOptions { Threads = 1 })), Lines(result));
        Assert.Equal(("c70", true), (result.Pairs[0].X.Name, result.Pairs[0].Grid is not null));
        Assert.Equal(PairSearch.GridsKept, result.Pairs.Count(pair => pair.Grid is not null));
    }

    [Fact]
    public void Columns_that_cannot_be_used_are_refused_by_name()
    {
        Column a = Uniform("a", 50), same = Of("same", 50, _ => 1);
        static string Refusal(Column[] columns, string? target = null) =>
            Assert.Throws<InputException>(() => Independence.Pairs(columns, new PairsOptions { Target = target })).Message;

        Assert.Contains("only one", Refusal([a]));
        Assert.Contains("'a' is given twice", Refusal([a, a]));
        Assert.Contains("'b' has 49 rows", Refusal([a, Uniform("b", 49)]));
        Assert.Contains("Did you mean 'same'?", Refusal([a, same], "sane"));
        Assert.Contains("'same' is constant", Refusal([a, same]));
        Assert.Contains("'same' is constant", Refusal([a, same, Uniform("b", 50)], "same"));
        Assert.Contains("none of its labels", Refusal([a, same with { Info = new("c", ColumnKind.Category, ["only"]) }]));
    }

    private static Column Of(string name, int rows, Func<int, double> value) => new(name, RandomData.Fill(rows, value));

    private static Column Labels(string name, int rows, Func<int, int> label) =>
        Column.OfLabels(name, [.. Enumerable.Range(0, rows).Select(row => $"L{label(row)}")]);

    private Column Uniform(string name, int rows) => Of(name, rows, _ => random.NextDouble());
}
