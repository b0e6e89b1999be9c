using System.Numerics;
using CsCheck;
using MultiFit.Statistics;

namespace MultiFit.Tests;

public sealed class FisherTests
{
    [Fact]
    public void Agrees_with_fifty_digit_arithmetic()
    {
        List<Dictionary<string, string>> rows = OracleCase.ReadRows(Repository.Data("oracle/fisher.csv"));
        Assert.Equal(95, rows.Count);
        foreach (Dictionary<string, string> row in rows)
        {
            (double logP, double logMidP) = FisherTest.Of(
                new TableCounts(long.Parse(row["n00"]), long.Parse(row["n01"]), long.Parse(row["n10"]), long.Parse(row["n11"])));
            foreach ((string column, double actual) in new[] { ("log10_p", logP), ("log10_mid_p", logMidP) })
            {
                double expected = OracleCase.Number(row[column]);
                Assert.Equal(expected, actual / Math.Log(10), 1e-10 + (1e-14 * Math.Abs(expected)));
            }
        }
    }

    [Theory]
    [InlineData(345, 455, 260, 345, 0.9566778639926)]
    [InlineData(18, 16, 12, 14, 0.7947745256392)]
    [InlineData(12, 14, 18, 16, 0.7947745256392)]
    [InlineData(22, 0, 0, 102, 7.175066786245e-25)]
    [InlineData(1, 78, 1406551982, 2642326796, 1.875183657268e-13)]
    public void Gets_the_tables_that_trip_other_programs(long n00, long n01, long n10, long n11, double p) =>
        Assert.Equal(p, Math.Exp(FisherTest.Of(new TableCounts(n00, n01, n10, n11)).LogP), 1e-11 * p);

    [Fact]
    public void Keeps_a_p_value_far_below_the_smallest_double() =>
        Assert.Equal(-610.092569, FisherTest.Of(new TableCounts(781, 23171, 4963, 2455001)).LogP / Math.Log(10), 1e-6);

    [Fact]
    public void Agrees_with_whole_number_arithmetic_and_with_its_mirror_images()
    {
        Gen<int> cell = Gen.OneOf(Gen.Int[0, 3], Gen.Int[0, 30], Gen.Int[0, 150]);
        Seeded.Check(Gen.Select(cell, cell, cell, cell), 3000, cells =>
        {
            (int a, int b, int c, int d) = cells;
            if (a + b == 0 || c + d == 0 || a + c == 0 || b + d == 0)
                return;
            BigInteger Ways(int k) => Choose(a + b, k) * Choose(c + d, a + c - k);
            BigInteger[] all = [.. Enumerable.Range(0, a + c + 1).Select(Ways)];
            BigInteger AtMost(int tenMillionths) =>
                all.Where(ways => ways * 10_000_000 <= all[a] * tenMillionths).Aggregate(BigInteger.Zero, BigInteger.Add);
            double logTotal = BigInteger.Log(Choose(a + b + c + d, a + c));

            (double LogP, double LogMidP) actual = FisherTest.Of(new TableCounts(a, b, c, d));
            Assert.Equal(BigInteger.Log(AtMost(10_000_001)) - logTotal, actual.LogP, 1e-10);
            Assert.Equal(BigInteger.Log(AtMost(10_000_001) + AtMost(9_999_999)) - Math.Log(2) - logTotal, actual.LogMidP, 1e-10);
            Assert.Equal(actual, FisherTest.Of(new TableCounts(a, c, b, d)));
            Assert.Equal(actual, FisherTest.Of(new TableCounts(c, d, a, b)));
        });
    }

    private static BigInteger Choose(int n, int k)
    {
        BigInteger ways = k < 0 || k > n ? 0 : 1;
        for (int i = 1; i <= Math.Min(k, n - k); i++)
            ways = ways * (n - i + 1) / i;
        return ways;
    }
}
