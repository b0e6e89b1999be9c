using MultiFit.Statistics;

namespace MultiFit.Tests;

/// <summary>Each expected value is what R 4.2 printed for the call named.</summary>
public sealed class AgreementWithRTests
{
    private static readonly double[] PValues = [0.01, 0.04, 0.03, 0.0005, 0.2, 0.04, 1, 0.6, 1e-12];

    [Fact]
    public void Holm_agrees_with_p_adjust() =>
        AssertAdjusted([0.07, 0.2, 0.18, 0.004, 0.6, 0.2, 1, 1, 9e-12], logP => Adjustments.HolmInPlace(logP, logP.Length));

    [Fact]
    public void Benjamini_Hochberg_agrees_with_p_adjust() =>
        AssertAdjusted(
            [0.03, 0.06, 0.06, 0.00225, 0.2571428571428572, 0.06, 1, 0.675, 9e-12],
            logP => Adjustments.BenjaminiHochbergInPlace(logP));

    [Theory]
    [InlineData(
        new long[] { 12, 5, 7, 14, 30, 22, 18, 31, 9, 11, 10, 12 },
        0.01478326339421785, 2.171375926483329, 1.20165099730747, 3.92366288104942)]
    [InlineData(
        new long[] { 10, 10, 10, 11, 20, 20, 21, 20 },
        0.9991368507450535, 0.999605055292259, 0.4915020688422554, 2.032972656492582)]
    [InlineData(
        new long[] { 500, 300, 280, 520, 40, 70, 60, 35, 1000, 900, 950, 1010, 3, 9, 8, 2 },
        1.735749751519969e-12, 1.448332562349875, 1.305842950045276, 1.606370207910702)]
    public void The_pooled_test_agrees_with_mantelhaen_test(long[] cells, double p, double oddsRatio, double low, double high)
    {
        MantelHaenszel pooled = default;
        foreach (long[] table in cells.Chunk(4))
            pooled.Add(new TableCounts(table[0], table[1], table[2], table[3]));

        Assert.Equal(Math.Log(p), pooled.LogP, 1e-10);
        Assert.Equal(oddsRatio, pooled.OddsRatio.Estimate, 1e-12);
        Assert.Equal(low, pooled.OddsRatio.Low, 1e-12);
        Assert.Equal(high, pooled.OddsRatio.High, 1e-12);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e-8, -7.979163921548346e-05)]
    [InlineData(0.5, -0.7350111298370844)]
    [InlineData(3.84, -2.994862227180025)]
    [InlineData(7.99, -5.359418280916882)]
    [InlineData(8.01, -5.370463683349289)]
    [InlineData(30, -16.95731815812879)]
    [InlineData(200, -102.8798890248449)]
    [InlineData(5000, -2504.484587848451)]
    [InlineData(1e9, -500000010.5874242)]
    public void The_chi_square_tail_agrees_with_pchisq(double statistic, double logP) =>
        Assert.Equal(logP, ChiSquare.LogUpperTail(statistic), 1e-13 * Math.Max(1, -logP));

    private static void AssertAdjusted(double[] expected, Action<double[]> adjust)
    {
        double[] logP = Array.ConvertAll(PValues, Math.Log);
        adjust(logP);
        Assert.Equal(Array.ConvertAll(expected, Math.Log), logP, (a, b) => Math.Abs(a - b) < 1e-12);
    }
}
