using MultiFit.Engine;
using MultiFit.Scanning;

namespace MultiFit.Tests;

public sealed class CohortLimitTests
{
    [Fact]
    public void Each_sample_gets_the_answer_that_it_would_get_alone_with_its_share_of_the_tables()
    {
        // The first sample can have only 1 + 4 + 12 tables, which leaves 100 for each of the others.
        var data = SimulatedCohort.Of(seed: 1, samples: 4, rows: sample => sample == 0 ? 60 : 4000, slope: _ => 20);

        CohortResult cohort = data.Scan(new ScanOptions { MaxCohortTables = 317 });

        Assert.Equal([false, true, true, true], cohort.Samples.Select(sample => sample.Result.CutShort));
        Assert.Equal([5_000_000, 100, 100, 100], cohort.Samples.Select(sample => sample.Result.Options.MaxTables));
        foreach (SampleResult sample in cohort.Samples)
        {
            double[] Own(double[] column) => [.. column.Where((_, row) => data.Keys[row] == sample.Key)];
            var options = new ScanOptions { MaxTables = sample.Result.Options.MaxTables };
            ScanResult alone = Independence.Scan([Own(data.X)], [Own(data.Y)], options);
            Assert.Equal((alone.P, alone.Tested), (sample.Result.P, sample.Result.Tested));
        }
    }

    [Theory]
    [InlineData(6, 5_000_000, 5_000_000)]
    [InlineData(1_000, 5_000_000, 30_000)]
    [InlineData(1_000, 20_000, 20_000)]
    [InlineData(1_000, 10_000_000, 60_000)]
    [InlineData(100_000, 5_000_000, 300)]
    public void By_default_a_cohort_has_the_tables_of_six_samples(int samples, int maxTables, int share)
    {
        SampleCensus[] census = [.. Enumerable.Repeat(new SampleCensus("key", 100_000, 100_000), samples)];

        var limit = new CohortLimit(new ScanOptions { MaxTables = maxTables }, new CountLayout(4, 4), census);

        Assert.Equal(share, limit.For(100_000).MaxTables);
        Assert.Equal(share < maxTables, limit.Advice is not null);
    }
}
