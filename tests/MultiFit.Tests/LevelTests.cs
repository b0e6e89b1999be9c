namespace MultiFit.Tests;

/// <summary>With X independent of Y, at most alpha of scans may reject.</summary>
public sealed class LevelTests
{
    private const int Runs = 600;

    // High enough that a fault which inflates the level shows in few runs.
    private const double Alpha = 0.2;

    [Theory]
    [InlineData("plain", "holistic")]
    [InlineData("plain", "resolution")]
    [InlineData("plain", "early-stop")]
    [InlineData("plain", "cut-short")]
    [InlineData("tied", "holistic")]
    [InlineData("tied", "resolution")]
    [InlineData("gaps", "holistic")]
    [InlineData("plain", "broad")]
    [InlineData("tied", "broad")]
    [InlineData("gaps", "broad")]
    public void The_level_holds(string data, string strategy)
    {
        var options = new ScanOptions
        {
            Alpha = Alpha,
            Threads = 1,
            Strategy = strategy == "resolution" ? Strategy.Resolution : null,
            EarlyStop = strategy == "early-stop",
        };
        if (strategy == "broad")
            options = options with { Search = Search.Broad, ExhaustiveResolution = 2 };
        if (strategy == "cut-short")
            options = options with { ExhaustiveResolution = 0, Threshold = 0.2, MaxTables = 30 };

        var random = new Random(11);
        ScanResult Scan(int run) => Independence.Scan(Side(random, data), Side(random, data), options);
        ScanResult[] results = [.. Enumerable.Range(0, Runs).Select(Scan)];

        Assert.InRange(results.Count(result => result.Rejected), Runs * Alpha / 20, Runs * Alpha);
        Assert.Equal(strategy == "cut-short", results.Count(result => result.CutShort) > Runs / 10);
    }

    // The two columns of a side depend on each other strongly, which must not matter.
    private static Column[] Side(Random random, string data)
    {
        double[] first = RandomData.Fill(500, _ => RandomData.Normal(random));
        double[] second = RandomData.Fill(first.Length, row => first[row] + RandomData.Normal(random));
        double ZeroInflated(int row) => second[row] < 1 ? 0 : second[row];
        double WithGaps(int row) => first[row] > 0.5 && random.Next(2) == 0 ? double.NaN : second[row];
        return data switch
        {
            "tied" => [Array.ConvertAll(first, Math.Round), RandomData.Fill(first.Length, ZeroInflated)],
            "gaps" => [first, RandomData.Fill(first.Length, WithGaps)],
            _ => [first, second],
        };
    }
}
