using MultiFit.Runtime;
using MultiFit.Statistics;

namespace MultiFit.Tests;

public sealed class LargestFTests
{
    // Each digit is one sample's group, or its block.
    [Theory]
    [InlineData("000111", "000000", 20, 0.1)]
    [InlineData("0101101", "0000000", 35, 1.0 / 35)]
    [InlineData("0112202", "0000000", 210, 2.0 / 210)]
    [InlineData("0101011010", "0011223344", 32, 2.0 / 32)]
    [InlineData("01201011", "00011222", 36, 1.0 / 36)]
    [InlineData("012", "000", 6, 1)]
    public void Every_relabelling_is_tried_and_the_p_values_are_those_of_the_definition(
        string groupDigits, string blockDigits, int relabellings, double smallestP)
    {
        (int[] groups, int[] blocks) = (Digits(groupDigits), Digits(blockDigits));
        LogOddsRatio[][] tables = Tables(groups, count: 101, seed: relabellings);
        double LargestF(int[] labels) => tables.Max(table => PlainF(table, labels, blocks));
        double[] largest = [.. AllRelabellings(groups, blocks).Select(LargestF)];

        LargestFTest test = TestOf(tables, groups, blocks);
        (double F, double P)[] results = test.Run(new Workers(2, default));

        Assert.Equal((relabellings, relabellings, true), (largest.Length, test.Relabellings.Count, test.Relabellings.AreAll));
        Assert.Equal(smallestP, test.Relabellings.SmallestP, 1e-12);
        Assert.Equal(smallestP, results.Min(result => result.P), 1e-12);
        Assert.All(tables.Zip(results), each =>
        {
            double f = PlainF(each.First, groups, blocks);
            Assert.Equal(f, each.Second.F, 1e-9 * (1 + f));
            Assert.Equal((double)largest.Count(other => other >= f * (1 - 1e-9)) / relabellings, each.Second.P);
        });
    }

    [Fact]
    public void Draws_stay_within_blocks_count_the_observed_labels_and_do_not_depend_on_threads()
    {
        int[] groups = [.. Enumerable.Range(0, 60).Select(sample => sample % 2)];
        int[] blocks = [.. Enumerable.Range(0, 60).Select(sample => sample / 2)];
        LargestFTest test = TestOf(Tables(groups, count: 5, seed: 1), groups, blocks);

        (double F, double P)[] results = test.Run(new Workers(1, default));

        Assert.Equal((100_000, false), (test.Relabellings.Count, test.Relabellings.AreAll));
        Assert.Equal(1e-5, results.Min(result => result.P));
        Assert.Equal(results, test.Run(new Workers(3, default)));
        int[] drawn = new int[60];
        test.Relabellings.Write(7, drawn);
        Assert.All(drawn.Chunk(2), pair => Assert.Equal(1, pair.Sum()));
        Assert.InRange(drawn.Zip(groups).Count(each => each.First != each.Second), 10, 50);
    }

    private static int[] Digits(string text) => [.. text.Select(digit => digit - '0')];

    // The first table's groups lie far apart. The variances are such that some tables meet the floor on the error, and some do
    // not.
    private static LogOddsRatio[][] Tables(int[] groups, int count, int seed)
    {
        var random = new Random(seed);
        LogOddsRatio Effect(int table, int group) =>
            new(RandomData.Normal(random) + (table == 0 ? 50 * group : 0), 2 * random.NextDouble());
        return [.. Enumerable.Range(0, count).Select(table => Array.ConvertAll(groups, group => Effect(table, group)))];
    }

    private static LargestFTest TestOf(LogOddsRatio[][] tables, int[] groups, int[] blocks)
    {
        var test = new LargestFTest(groups, blocks);
        foreach (LogOddsRatio[] table in tables)
            test.Add(table);
        return test;
    }

    private static IEnumerable<int[]> AllRelabellings(int[] groups, int[] blocks)
    {
        IEnumerable<int[]> all = [[]];
        foreach (int _ in groups)
            all = all.SelectMany(start => groups.Distinct().Select(group => (int[])[.. start, group]));
        return all.Where(labels => blocks.Zip(labels).Order().SequenceEqual(blocks.Zip(groups).Order()));
    }

    private static double PlainF(LogOddsRatio[] table, int[] groups, int[] blocks)
    {
        static double MeanLike(double[] values, int[] classes, int sample) =>
            values.Where((_, i) => classes[i] == classes[sample]).Average();
        double[] raw = [.. table.Select(effect => effect.Value)];
        double[] values = [.. raw.Select((value, sample) => value - MeanLike(raw, blocks, sample))];
        double[] fitted = [.. values.Select((_, sample) => MeanLike(values, groups, sample))];
        int count = groups.Max() + 1;
        double between = fitted.Sum(fit => Math.Pow(fit - values.Average(), 2)) / (count - 1);
        double within = values.Zip(fitted, (value, fit) => Math.Pow(value - fit, 2)).Sum() / Math.Max(1, values.Length - count);
        return between / Math.Max(within, table.Average(effect => effect.Variance));
    }
}
