using System.Globalization;
using MultiFit.Statistics;

namespace MultiFit.Tests;

/// <summary>The expected values are R 4.2's, and those of its package metafor 3.8-1.</summary>
public sealed class MetaAnalysisTests
{
    public static TheoryData<int> Cases => [.. Enumerable.Range(1, Lines.Length - 1)];

    private static string[] Lines => File.ReadAllLines(Repository.Data("oracle/metafor.csv"));

    [Theory]
    [MemberData(nameof(Cases))]
    public void Heterogeneity_and_random_effects_agree_with_metafor(int line)
    {
        string[] fields = Lines[line].Split(',');
        IEnumerable<long[]> tables = fields[0].Split(' ').Select(long.Parse).Chunk(4);
        double[] expected = [.. fields.Skip(1).Select(field => double.Parse(field, CultureInfo.InvariantCulture))];

        var fit = MetaAnalysis.Of([.. tables.Select(n => LogOddsRatio.Of(new TableCounts(n[0], n[1], n[2], n[3])))]);

        double[] oddsRatios = [Math.Exp(fit.Mean), Math.Exp(fit.Mean - fit.Margin), Math.Exp(fit.Mean + fit.Margin)];
        double[] actual = [fit.Q, fit.LogP, fit.ISquared, fit.TauSquared, .. oddsRatios];
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-9 * Math.Abs(a));
    }

    [Theory]
    [InlineData(1, 12.7062047361747)]
    [InlineData(2, 4.30265272974946)]
    [InlineData(3, 3.18244630528371)]
    [InlineData(10, 2.22813885198627)]
    [InlineData(39, 2.02269092003676)]
    [InlineData(99_999, 1.95998770777184)]
    public void The_t_quantile_agrees_with_qt(int degrees, double expected) =>
        Assert.Equal(expected, StudentT.Quantile975(degrees), 1e-9);

    [Theory]
    [InlineData(0, 4, 0)]
    [InlineData(1e-6, 3, -2.65961440514547e-10)]
    [InlineData(5, 2, -2.5)]
    [InlineData(12, 7, -2.29701196666919)]
    [InlineData(1000, 999, -0.723335312881833)]
    [InlineData(98_000, 99_999, -3.42067185300893e-06)]
    [InlineData(104_000, 99_998, -42.1266323860584)]
    [InlineData(1e7, 30, -4999809.2419398)]
    public void The_chi_square_tail_agrees_with_pchisq_at_any_degrees(double statistic, int degrees, double logP) =>
        Assert.Equal(logP, ChiSquare.LogUpperTail(statistic, degrees), 1e-8 * Math.Max(1, -logP / 1e4));
}
