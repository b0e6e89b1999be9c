using System.Security.Cryptography;
using MultiFit.Commands.Simulation.Scenarios;
using MultiFit.Statistics;

namespace MultiFit.Cli.Tests;

public class ScenarioTests
{
    private const int Rows = 20_000;

    [Fact]
    public void The_generator_is_SplitMix64()
    {
        var random = new SeededRandom(1234567);
        Assert.Equal([6457827717110365317, 3203168211198807973, 9817491932198370423],
            new[] { random.NextBits(), random.NextBits(), random.NextBits() });
    }

    // Users publish seeds. If this fails, the change must be undone, or made as a new scenario.
    [Fact]
    public void A_seed_gives_the_rows_that_it_always_gave()
    {
        string[] names =
        [
            .. ScenarioCatalog.Paper.Select(scenario => scenario.Name),
            "null", "null-ties", "rotated-circle", "mixed-sine", "cancelling",
            "cohort",
        ];
        byte[] text = [.. names.SelectMany(
            name => Cli.Words($"simulate {name} --rows 100 --noise 3 --seed 42").Succeeded().Output
                .Select(letter => (byte)letter))];
        Assert.Equal("66A0FC7892BE008B", Convert.ToHexString(SHA256.HashData(text))[..16]);
    }

    [Fact]
    public void A_longer_table_begins_with_a_shorter_one_and_another_seed_shares_no_row()
    {
        var table = new SimulatedTable(ScenarioCatalog.Find("circle"), 500);
        Assert.Equal(table.ToColumns()[1], (table with { Rows = 900 }).ToColumns()[1][..500]);
        Assert.Empty(table.ToColumns()[1].Intersect((table with { Seed = 2 }).ToColumns()[1]));
    }

    [Fact]
    public void Normal_and_beta_draws_have_their_moments()
    {
        var random = new SeededRandom(3);
        double[] normal = [.. Enumerable.Range(0, 200_000).Select(_ => random.Normal())];
        Assert.Equal(0, normal.Average(), 0.01);
        Assert.Equal(1, normal.Average(z => z * z), 0.015);
        Assert.Equal(0.05, normal.Average(z => Math.Abs(z) > 1.96 ? 1.0 : 0), 0.002);
        double[] beta = [.. Enumerable.Range(0, 100_000).Select(_ => random.Beta(0.9, 0.27))];
        Assert.Equal(0.9 / 1.17, beta.Average(), 0.004);
        Assert.Equal(0.9 * 1.9 / (1.17 * 2.17), beta.Average(b => b * b), 0.005);
    }

    [Theory]
    [InlineData("sine", 4)]
    [InlineData("linear", 3)]
    [InlineData("parabola", 0.75)]
    [InlineData("checkerboard", 1)]
    [InlineData("spread-sine", 4)]
    [InlineData("spread-linear", 6)]
    [InlineData("spread-parabola", 0.75)]
    [InlineData("spread-checkerboard", 0.5625)]
    [InlineData("mixed-sine", 1)]
    public void What_the_formula_leaves_is_noise_of_the_stated_size(string name, double multiple)
    {
        static double Saddle(double[] r) => Math.Pow(r[0] - 0.5, 2) - Math.Pow(r[1] - 0.5, 2);
        Func<double[], double[]> residuals = name switch
        {
            "sine" => r => [r[3] - Math.Sin(5 * Math.PI * r[1])],
            "linear" => r => [r[3] - r[1]],
            "parabola" => r => [r[3] - Math.Pow(r[1] - 0.5, 2)],
            "checkerboard" => r =>
                [r[1] - Math.Round(r[1]), r[3] - Math.Round(r[3]),
                    (Math.Round(r[1]) + Math.Round(r[3])) % 2 + r[3] - Math.Round(r[3])],
            "spread-sine" => r =>
                [r[2] - Math.Sin(5 * Math.PI * r[0]) - Math.Cos(5 * Math.PI * r[1]),
                    r[3] + Math.Sin(5 * Math.PI * r[1]) - Math.Cos(5 * Math.PI * r[0])],
            "spread-linear" => r => [r[2] - r[0] + (2 * r[1]), r[3] + r[0] - r[1]],
            "spread-parabola" => r => [r[2] - Saddle(r), r[3] + Saddle(r)],
            "spread-checkerboard" => r => [.. r.Select(value => value - Math.Round(value))],
            _ => r => [r[2] - Math.Sin((r[1] > 0.5 ? 10 : 40) * r[0])],
        };
        double spread = Math.Sqrt(RowsOf(name, noise: 2).SelectMany(residuals).Average(residual => residual * residual));
        Assert.Equal(multiple * 2 / 20, spread, 0.02 * spread);
    }

    [Fact]
    public void Without_noise_the_curves_are_exact()
    {
        Assert.All(RowsOf("circle"), r => Assert.Equal(1, double.Hypot(r[1], r[3]), 1e-8));
        Assert.All(RowsOf("rotated-circle"), r => Assert.Equal(1, double.Hypot((r[2] - r[1]) / Math.Sqrt(2), r[5]), 1e-8));
        Assert.All(RowsOf("spread-circle"), r => Assert.Equal(
            2, double.Hypot((0.2 * r[0]) + (0.8 * r[1]), r[2]) + double.Hypot((0.8 * r[0]) + (0.2 * r[1]), r[3]), 1e-8));
        Assert.All(RowsOf("cancelling"), r => Assert.True(r.Aggregate((product, value) => product * value) >= 0));
    }

    [Fact]
    public void The_local_scenarios_change_only_their_square()
    {
        // P(0 < Z < 0.7) is 0.258.
        const double Share = 0.258 * 0.258;
        Assert.Equal(Share, RowsOf("local").Average(r => r[1] == r[3] ? 1.0 : 0), 0.006);
        static double Hit(double value, double wanted) => Math.Abs(value - wanted) < 1e-8 ? 1 : 0;
        Assert.Equal(Share, RowsOf("spread-local").Average(r => Hit(r[2], (r[0] - r[1] + 1.4) / 3)), 0.006);
        Assert.Equal(Share, RowsOf("spread-local").Average(r => Hit(r[3], (r[1] - r[0] + 0.7) / 2)), 0.006);
    }

    [Fact]
    public void The_spread_checkerboard_follows_each_column_as_often_as_stated()
    {
        // Following the other column still gives the same colour when their parities agree: 13 times in 25.
        Assert.Equal(0.2 + (0.8 * 0.52), RowsOf("spread-checkerboard").Average(r => (r[0] + r[2]) % 2 == 0 ? 1.0 : 0), 0.012);
        Assert.Equal(0.8 + (0.2 * 0.52), RowsOf("spread-checkerboard").Average(r => (r[0] + r[3]) % 2 == 0 ? 1.0 : 0), 0.012);
    }

    [Fact]
    public void In_the_cohort_the_stimulated_samples_depend_through_two_markers_and_the_controls_do_not()
    {
        CohortResult cohort = ScenarioScan.OfCohort(samples: 12);
        Assert.All(cohort.Samples,
            sample => Assert.Equal(sample.Key!.StartsWith("stimulated", StringComparison.Ordinal), sample.RejectedByHolm));
        Assert.Equal(
            ["IFNg", "TNFa"],
            cohort.Pooled.Where(table => table.Reported).Select(table => table.Region.Y.Name).Distinct().Order());
    }

    private static IEnumerable<double[]> RowsOf(string name, double noise = 0)
    {
        double[][] columns = new SimulatedTable(ScenarioCatalog.Find(name), Rows, noise).ToColumns();
        return Enumerable.Range(0, Rows).Select(row => columns.Select(column => column[row]).ToArray());
    }
}
