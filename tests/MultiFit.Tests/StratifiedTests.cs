using System.Text.Json;
using CsCheck;
using MultiFit.Statistics;

namespace MultiFit.Tests;

public sealed class StratifiedTests
{
    [Fact]
    public void Every_known_case_agrees()
    {
        JsonElement cases = JsonElement.Parse(File.ReadAllText(Repository.Data("oracle/stratified.json")));
        Assert.Equal(60, cases.GetArrayLength());
        foreach (JsonElement known in cases.EnumerateArray())
        {
            long[][] rows = known.GetProperty("blocks").Deserialize<long[][]>()!;
            WeightedTable[] blocks = [.. rows.Select(row => Block((int)row[0], row[1], row[2], row[3], row[4]))];
            AssertClose(known.GetProperty("log10P").GetDouble() * Math.Log(10), blocks);
        }
    }

    [Fact]
    public void Lopsided_empty_and_extreme_blocks_agree_with_a_plain_convolution()
    {
        Gen<long> cell = Gen.OneOf(Gen.Long[0, 2], Gen.Long[0, 25]), huge = Gen.OneOf(cell, cell, Gen.Long[1, 1_000_000_000]);
        Gen<WeightedTable> block = Gen.Select(Gen.OneOf(1, 1, 2, 7, 15, 49), cell, cell, cell, huge, Block);
        Seeded.Check(block.Array[1, 6], 300, blocks => AssertClose(PlainLogP(blocks), blocks));
    }

    [Fact]
    public void Blocks_too_wide_to_convolve_agree_with_a_plain_convolution()
    {
        Gen<long> cell = Gen.OneOf(Gen.Long[150, 250], Gen.Long[150, 250], Gen.Long[0, 250]);
        Gen<WeightedTable> block = Gen.Select(Gen.OneOf(1, 2, 3, 12), cell, cell, cell, cell, Block);
        Seeded.Check(block.Array[1, 3], 30, blocks => AssertClose(PlainLogP(blocks), blocks));
    }

    // With equal margins the distribution is symmetric, so Fisher's two-sided p is twice a tail too.
    [Theory]
    [InlineData(10)]
    [InlineData(20_000)]
    [InlineData(300_000)]
    [InlineData(100_000_000)]
    [InlineData(249_999_999)]
    public void One_balanced_block_of_a_billion_rows_agrees_with_Fishers_test(long excess)
    {
        const long Quarter = 250_000_000;
        WeightedTable block = Block(3, Quarter + excess, Quarter - excess, Quarter - excess, Quarter + excess);
        double fisher = FisherTest.Of(block.Counts).LogP;

        // Fisher's test counts tables within 1e-7 of the observed one as its ties, which at the flat top are several.
        Assert.Equal(fisher, StratifiedTest.Of([block]).LogP, excess == 10 ? 1e-4 : 1e-7 + (1e-12 * Math.Abs(fisher)));
    }

    [Fact]
    public void The_heavier_block_decides_the_direction()
    {
        Assert.True(StratifiedTest.Of([Block(9, 6, 4, 4, 6), Block(1, 1, 9, 9, 1)]).Rises);
        Assert.False(StratifiedTest.Of([Block(1, 6, 4, 4, 6), Block(1, 1, 9, 9, 1)]).Rises);
    }

    private static WeightedTable Block(int weight, long n00, long n01, long n10, long n11) =>
        new(weight, new TableCounts(n00, n01, n10, n11));

    private static void AssertClose(double logP, WeightedTable[] blocks) =>
        Assert.Equal(logP, StratifiedTest.Of(blocks).LogP, 1e-7 + (1e-10 * Math.Abs(logP)));

    // Every value of T − t with the logarithm of its probability.
    private static double PlainLogP(WeightedTable[] blocks)
    {
        var chances = new Dictionary<long, double> { [0] = 0 };
        foreach ((int weight, TableCounts table) in blocks.Where(block => block.Counts.Variance > 0))
        {
            var next = new Dictionary<long, double>();
            for (long shift = -Math.Min(table.N00, table.N11); table.Shifted(shift).IsPossible; shift++)
            {
                double logChance = Hypergeometric.LogProbability(table.Shifted(shift));
                foreach ((long before, double logBefore) in chances)
                {
                    long value = before + (weight * shift);
                    next[value] = LogSum(next.GetValueOrDefault(value, double.NegativeInfinity), logBefore + logChance);
                }
            }

            chances = next;
        }

        double Tail(int sign) => chances.Where(each => sign * each.Key >= 0).Select(each => each.Value).Aggregate(LogSum);
        return Math.Min(0, Math.Log(2) + Math.Min(Tail(1), Tail(-1)));
    }

    private static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));
}
