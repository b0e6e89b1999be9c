using MultiFit.Tests.Support;

namespace MultiFit.Tests;

public sealed class CohortTests
{
    [Fact]
    public void Each_sample_gets_the_answer_that_it_would_get_alone() => Seeded.Check(RandomData.Any, 25, data =>
    {
        var random = new Random(data.Seed);
        string?[] names = ["b", null, "a", "a", "B", "a", ""];
        string?[] keys = [.. Enumerable.Range(0, data.Rows).Select(row => names[data.Seed % 2 == 0 ? random.Next(names.Length) : 3 * row / data.Rows])];
        double[][] columns = data.Columns();
        Column[] named = RandomData.Named(columns);
        ScanOptions options = data.Options with { MaxResolution = null };

        CohortResult cohort = Independence.ScanCohort(named[..data.XColumns], named[data.XColumns..], keys, options);

        Assert.Equal([.. keys.OfType<string>().Distinct().Order(StringComparer.Ordinal), null], cohort.Samples.Select(sample => sample.Key));
        foreach (SampleResult sample in cohort.Samples.Where(sample => sample.Result.Rows > 0))
        {
            Column[] own = RandomData.Named([.. columns.Select(column => column.Where((_, row) => keys[row] == sample.Key).ToArray())]);
            ScanResult alone = Independence.Scan(own[..data.XColumns], own[data.XColumns..], options);
            Assert.Equal((alone.Rows, alone.RowsDropped, alone.P, alone.Options),
                (sample.Result.Rows, sample.Result.RowsDropped, sample.Result.P, sample.Result.Options));
            Assert.Equal(PropertyTests.Tables(alone), PropertyTests.Tables(sample.Result));
        }
    });

    [Fact]
    public void A_sample_too_small_to_test_spoils_no_other()
    {
        (double[] x, double[] y, string[] keys) = Cohort(seed: 1, samples: 3, rows: 200, slope: _ => 0.5);
        CohortResult without = Independence.ScanCohort([x], [y], keys);

        CohortResult with = Independence.ScanCohort([(double[])[.. x, 1, double.NaN]], [(double[])[.. y, 2, 3]], [.. keys, "tiny", "void"]);

        Assert.Equal(without.Samples.Select(sample => sample.Holm), with.Samples.Take(3).Select(sample => sample.Holm));
        Assert.All(with.Samples.Skip(3), sample => Assert.Equal((Verdict.NotTested, null), (sample.Result.Verdict, sample.Holm)));
        Assert.Equal(without.Pooled[0].P, with.Pooled[0].P);
    }

    [Fact]
    public void Pooling_finds_a_shared_effect_too_weak_for_any_one_sample()
    {
        CohortResult[] cohorts = [.. Enumerable.Range(0, 20).Select(seed => Scan(Cohort(seed, samples: 60, rows: 200, slope: _ => 0.08)))];

        Assert.All(cohorts, cohort => Assert.True(cohort.Pooled[0].Reported));
        Assert.InRange(cohorts.Count(cohort => cohort.Rejected), 0, 4);
    }

    [Fact]
    public void Samples_that_differ_only_in_their_means_raise_no_alarm()
    {
        const int Runs = 200;
        var data = Enumerable.Range(0, Runs).Select(seed => Cohort(seed, samples: 10, rows: 150, slope: _ => 0)).ToList();
        List<CohortResult> cohorts = data.ConvertAll(Scan);

        Assert.InRange(cohorts.Count(cohort => cohort.Pooled[0].Reported), 0, Runs / 20);
        Assert.InRange(cohorts.Count(cohort => cohort.Rejected), 0, Runs / 20);
        Assert.True(Independence.Scan([data[0].X], [data[0].Y]).P.Log10 < -100, "Ignoring the samples should show Simpson's paradox.");
    }

    [Fact]
    public void Recurrence_counts_the_samples_in_each_direction()
    {
        CohortResult cohort = Scan(Cohort(seed: 5, samples: 9, rows: 400, slope: sample => sample < 4 ? 1 : sample < 6 ? -1 : 0));

        Recurrence first = cohort.Recurrences[0];
        Assert.Equal(("*|*", 9, 4, 2), (first.Region.Cuboid, first.Tested, first.Rising, first.Falling));
        Assert.All(cohort.Recurrences, each => Assert.Equal(each.Tested, each.Region.FindTables().Count));
        Assert.Equal(cohort.Samples.Sum(sample => sample.Result.Pairs[0].Significant), cohort.Recurrences.Sum(each => each.Significant));
    }

    private static CohortResult Scan((double[] X, double[] Y, string[] Keys) data) => Independence.ScanCohort([data.X], [data.Y], data.Keys);

    // Both columns' means rise from sample to sample.
    private static (double[] X, double[] Y, string[] Keys) Cohort(int seed, int samples, int rows, Func<int, double> slope)
    {
        var random = new Random(seed);
        double[] x = RandomData.Fill(samples * rows, row => (row / rows) + RandomData.Normal(random));
        double[] y = RandomData.Fill(x.Length, row => (row / rows) + (slope(row / rows) * x[row]) + RandomData.Normal(random));
        return (x, y, [.. Enumerable.Range(0, x.Length).Select(row => $"s{row / rows:00}")]);
    }
}
