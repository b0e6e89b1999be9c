using static MultiFit.Tests.SimulatedCohort;

namespace MultiFit.Tests;

public sealed class CohortTests
{
    [Fact]
    public void Each_sample_gets_the_answer_that_it_would_get_alone() => Seeded.Check(RandomData.Any, 25, data =>
    {
        var random = new Random(data.Seed);
        string?[] names = ["b", null, "a", "a", "B", "a", ""];
        int NameOfRow(int row) => data.Seed % 2 == 0 ? random.Next(names.Length) : 3 * row / data.Rows;
        string?[] keys = [.. Enumerable.Range(0, data.Rows).Select(row => names[NameOfRow(row)])];
        double[][] columns = data.Columns();
        Column[] named = RandomData.Named(columns);
        ScanOptions options = data.Options with { MaxResolution = null };

        CohortResult cohort = Independence.ScanCohort(named[..data.XColumns], named[data.XColumns..], keys, options);

        string?[] ordered = [.. keys.OfType<string>().Distinct().Order(StringComparer.Ordinal), null];
        Assert.Equal(ordered, cohort.Samples.Select(sample => sample.Key));
        foreach (SampleResult sample in cohort.Samples.Where(sample => sample.Result.Rows > 0))
        {
            double[] OwnRows(double[] column) => [.. column.Where((_, row) => keys[row] == sample.Key)];
            Column[] own = RandomData.Named([.. columns.Select(OwnRows)]);
            ScanResult alone = Independence.Scan(own[..data.XColumns], own[data.XColumns..], options);
            Assert.Equal((alone.Rows, alone.RowsDropped, alone.P, alone.Options),
                (sample.Result.Rows, sample.Result.RowsDropped, sample.Result.P, sample.Result.Options));
            Assert.Equal(PropertyTests.Tables(alone), PropertyTests.Tables(sample.Result));
        }
    });

    [Fact]
    public void A_sample_too_small_to_test_spoils_no_other()
    {
        (double[] x, double[] y, string[] keys) = Of(seed: 1, samples: 3, rows: 200, slope: _ => 0.5);
        CohortResult without = Independence.ScanCohort([x], [y], keys);

        CohortResult with = new SimulatedCohort([.. x, 1, double.NaN], [.. y, 2, 3], [.. keys, "tiny", "void"]).Scan();

        Assert.Equal(without.Samples.Select(sample => sample.Holm), with.Samples.Take(3).Select(sample => sample.Holm));
        Assert.All(with.Samples.Skip(3), sample => Assert.Equal((Verdict.NotTested, null), (sample.Result.Verdict, sample.Holm)));
        Assert.Equal(without.Pooled[0].P, with.Pooled[0].P);
    }

    [Fact]
    public void Pooling_finds_a_shared_effect_too_weak_for_any_one_sample()
    {
        CohortResult[] cohorts = [.. Enumerable.Range(0, 20).Select(seed => Of(seed, samples: 60, rows: 200, _ => 0.08).Scan())];

        Assert.All(cohorts, cohort => Assert.True(cohort.Pooled[0].Reported));
        Assert.InRange(cohorts.Count(cohort => cohort.Rejected), 0, 4);
    }

    [Fact]
    public void Samples_that_differ_only_in_their_means_raise_no_alarm()
    {
        const int Runs = 200;
        var data = Enumerable.Range(0, Runs).Select(seed => Of(seed, samples: 10, rows: 150, slope: _ => 0)).ToList();
        List<CohortResult> cohorts = data.ConvertAll(each => each.Scan());

        Assert.InRange(cohorts.Count(cohort => cohort.Pooled[0].Reported), 0, Runs / 20);
        Assert.InRange(cohorts.Count(cohort => cohort.Rejected), 0, Runs / 20);
        ScanResult lumped = Independence.Scan([data[0].X], [data[0].Y]);
        Assert.True(lumped.P.Log10 < -100, "Ignoring the samples should show Simpson's paradox.");
    }

    [Fact]
    public void Recurrence_counts_the_samples_in_each_direction()
    {
        CohortResult cohort = Of(seed: 5, samples: 9, rows: 400, slope: sample => sample < 4 ? 1 : sample < 6 ? -1 : 0).Scan();

        Recurrence first = cohort.Recurrences[0];
        Assert.Equal(("*|*", 9, 4, 2), (first.Region.Cuboid, first.Tested, first.Rising, first.Falling));
        Assert.All(cohort.Recurrences, each => Assert.Equal(each.Tested, each.Region.FindTables().Count));
        long significant = cohort.Samples.Sum(sample => sample.Result.Pairs[0].Significant);
        Assert.Equal(significant, cohort.Recurrences.Sum(each => each.Significant));
    }

    [Fact]
    public void An_effect_in_half_of_the_samples_is_pooled_but_not_shared()
    {
        PooledTable table = Of(seed: 1, samples: 4, rows: 2000, slope: sample => sample % 2).Scan().Pooled[0];

        Assert.Equal((true, false, true), (table.Reported, table.Shared, table.SamplesDiffer));
        Assert.InRange(table.RandomEffects!.ISquared, 0.98, 1);
        Assert.InRange(1, table.RandomEffects.OddsRatioInterval.Low, table.RandomEffects.OddsRatioInterval.High);
    }

    [Fact]
    public void An_effect_in_every_sample_is_shared_unless_there_is_only_one()
    {
        PooledTable ofEight = Of(seed: 1, samples: 8, rows: 500, slope: _ => -0.5).Scan().Pooled[0];
        PooledTable ofOne = Of(seed: 1, samples: 1, rows: 500, slope: _ => -0.5).Scan().Pooled[0];

        Assert.Equal((true, true, false), (ofEight.Reported, ofEight.Shared, ofEight.SamplesDiffer));
        Assert.Equal((true, false, null), (ofOne.Reported, ofOne.Shared, ofOne.RandomEffects));
    }

    [Fact]
    public void Opposite_effects_cancel_when_pooled_and_show_as_samples_that_differ()
    {
        CohortResult cohort = Of(seed: 2, samples: 6, rows: 300, slope: sample => sample % 2 == 0 ? 1 : -1).Scan();

        PooledTable table = cohort.Pooled.Single(each => each.Region.Resolution == 0);
        Assert.Equal((false, false, true), (table.Reported, table.Shared, table.SamplesDiffer));
    }

    [Fact]
    public void The_exact_pooled_p_of_two_perfect_samples_is_the_product_of_their_chances()
    {
        double[] values = RandomData.Fill(60, row => row);
        string[] keys = [.. values.Select(value => value < 30 ? "a" : "b")];

        PooledTable table = Independence.ScanCohort([values], [values], keys).Pooled[0];

        // Each sample's table is one of C(30, 15), and the test has two sides.
        Assert.Equal(Math.Log(2 / Math.Pow(155_117_520, 2)), table.ComputeExactP().Log, 1e-8);
    }
}
