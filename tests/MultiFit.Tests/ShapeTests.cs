using MultiFit.Statistics;

namespace MultiFit.Tests;

/// <summary>A dependent pair's strength, trend and shape.</summary>
public class ShapeTests
{
    private static readonly ScanOptions Shallow = new() { ExhaustiveResolution = 2, MaxResolution = 3 };

    // y from x, which is uniform on (−1, 1), and from a standard normal.
    private static readonly Dictionary<string, Func<double, double, double>> Curves = new()
    {
        ["line"] = (x, noise) => x + (0.3 * noise),
        ["parabola"] = (x, noise) => (x * x) + (0.2 * noise),
        ["hump"] = (x, noise) => -Math.Abs(x - 0.1) + (0.2 * noise),
        ["hockey stick"] = (x, noise) => Math.Max(0, x) + (0.1 * noise),
        ["J"] = (x, noise) => Math.Pow(x + 0.55, 2) + (0.05 * noise),
        ["W"] = (x, noise) => Math.Cos(2 * Math.PI * x) + (0.2 * noise),
        ["wave"] = (x, noise) => Math.Sin(2.5 * Math.PI * x) + (0.2 * noise),
        ["ring"] = (x, noise) => Math.CopySign(Math.Sqrt(1 - (x * x)), noise),
        ["cross"] = (x, noise) => Math.CopySign(x, noise),
        ["funnel"] = (x, noise) => (x + 1) * noise,
    };

    [Theory]
    [InlineData(0.3)]
    [InlineData(-0.8)]
    public void Normal_columns_have_their_correlation_as_strength_and_no_shape(double rho)
    {
        var random = new SeededRandom(3);
        double[] x = Draw(20_000, _ => random.Normal()), other = Draw(20_000, _ => random.Normal());
        double[] y = Draw(20_000, row => (rho * x[row]) + (Math.Sqrt(1 - (rho * rho)) * random.Normal()));

        IReadOnlyList<PairSummary> pairs = Independence.Scan([x, other], [y], new ScanOptions { MaxResolution = 0 }).Pairs;

        Assert.Equal(Math.Abs(rho), pairs[0].Strength!.Value, 0.025);
        Assert.Equal(6 / Math.PI * Math.Asin(rho / 2), pairs[0].Trend!.Value, 0.02);
        Assert.Null(pairs[0].Shape);
        Assert.Equal((false, null, null), (pairs[1].Dependent, pairs[1].Strength, pairs[1].Trend));
    }

    [Theory]
    [InlineData("parabola", ShapeKind.U, "y1 falls and then rises with x1, and is lowest where ")]
    [InlineData("hump", ShapeKind.InvertedU, "y1 rises and then falls with x1, and is highest where ")]
    public void A_U_is_named_along_either_column(string curve, ShapeKind kind, string text)
    {
        (double[] x, double[] y) = Along(curve, 1000, seed: 1);

        PairShape shape = Independence.Scan([x], [y], Shallow).Pairs[0].Shape!;

        Assert.Equal(kind, shape.Kind);
        Assert.StartsWith(text, shape.Text);
        Assert.Equal(shape, Independence.Scan([new Column("y1", y)], [new Column("x1", x)], Shallow).Pairs[0].Shape);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(4000)]
    public void No_other_curve_is_called_a_U_and_no_monotone_one_a_reversal(int rows)
    {
        foreach (string curve in Curves.Keys.Except(["parabola", "hump"]))
        {
            for (int seed = 0; seed < 10; seed++)
            {
                (double[] x, double[] y) = Along(curve, rows, seed);
                PairShape? shape = Independence.Scan([x], [y], Shallow).Pairs[0].Shape;
                bool turns = curve is "J" or "wave" or "W";
                Assert.True(shape is null || (turns && shape.Kind == ShapeKind.Reversal), $"{curve}, seed {seed}: {shape}");
            }
        }
    }

    [Theory]
    [InlineData(0.6, "over all rows, price falls with clarity, but rises where ")]
    [InlineData(0, null)]
    public void A_direction_that_reverses_at_the_same_size_is_named(double worthOfClarity, string? text)
    {
        var random = new SeededRandom(4);
        double[] size = Draw(4000, _ => random.Below(2)), clarity = Draw(4000, row => random.Normal() - (2 * size[row]));
        double[] price = Draw(4000, row => (4 * size[row]) + (worthOfClarity * clarity[row]) + random.Normal());

        ScanResult result = Independence.Scan([new("clarity", clarity), new("size", size)], [new("price", price)], Shallow);

        PairSummary pair = result.Pairs.Single(each => each.X.Name == "clarity");
        Assert.InRange(pair.Trend!.Value, -1, -0.2);
        Assert.Matches(text is null ? "^$" : $"^{text}size ", pair.Shape?.Text ?? "");
    }

    [Fact]
    public void Each_sample_of_a_cohort_has_the_sizes_that_it_has_alone()
    {
        (double[] X, double[] Y)[] samples = [Along("line", 400, 1), Along("parabola", 700, 2)];
        double[] x = [.. samples[0].X, .. samples[1].X], y = [.. samples[0].Y, .. samples[1].Y];

        CohortResult cohort = Independence.ScanCohort([x], [y], [.. x.Select((_, row) => row < 400 ? "a" : "b")]);

        Assert.All(cohort.Samples, (sample, i) =>
        {
            Assert.InRange(sample.Result.Pairs[0].Strength!.Value, 0.6, 1);
            Assert.Equal(Independence.Scan([samples[i].X], [samples[i].Y]).Pairs, sample.Result.Pairs);
        });
    }

    private static double[] Draw(int rows, Func<int, double> value) => [.. Enumerable.Range(0, rows).Select(value)];

    private static (double[] X, double[] Y) Along(string curve, int rows, int seed)
    {
        var random = new SeededRandom(seed);
        double[] x = Draw(rows, _ => (2 * random.Uniform()) - 1);
        return (x, Draw(rows, row => Curves[curve](x[row], random.Normal())));
    }
}
