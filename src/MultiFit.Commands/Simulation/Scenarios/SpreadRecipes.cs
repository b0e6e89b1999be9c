using MultiFit.Statistics;

namespace MultiFit.Commands.Simulation.Scenarios;

/// <summary>The paper's scenarios in which the dependence is spread over all four columns.</summary>
internal static class SpreadRecipes
{
    public static void Sine(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        (row[0], row[1]) = (random.Uniform(), random.Uniform());
        var first = Math.SinCos(5 * Math.PI * row[0]);
        var second = Math.SinCos(5 * Math.PI * row[1]);
        (row[2], row[3]) = (first.Sin + second.Cos, first.Cos - second.Sin);
        AddNoise(row[2..], 4 * setting.Spread, ref random);
    }

    public static void Circle(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        (row[0], row[1]) = (random.Sign() * random.Beta(0.9, 0.27), random.Sign() * random.Beta(0.9, 0.27));
        row[2] = random.Sign() * HeightOfCircle((0.2 * row[0]) + (0.8 * row[1]));
        row[3] = random.Sign() * HeightOfCircle((0.8 * row[0]) + (0.2 * row[1]));
        AddNoise(row, setting.Spread, ref random);
    }

    public static void Checkerboard(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        int first = 1 + random.Below(5), second = 1 + random.Below(5);
        (row[0], row[1]) = (first, second);
        row[2] = MarginalRecipes.SquareOfSameColour(random.Chance(0.2) ? first : second, ref random);
        row[3] = MarginalRecipes.SquareOfSameColour(random.Chance(0.8) ? first : second, ref random);
        AddNoise(row, 0.75 * 0.75 * setting.Spread, ref random);
    }

    public static void Linear(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        (row[0], row[1]) = (random.Uniform(), random.Uniform());
        (row[2], row[3]) = (row[0] - (2 * row[1]), row[1] - row[0]);
        AddNoise(row[2..], 6 * setting.Spread, ref random);
    }

    public static void Parabola(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        (row[0], row[1]) = (random.Uniform(), random.Uniform());
        double saddle = ((row[0] - 0.5) * (row[0] - 0.5)) - ((row[1] - 0.5) * (row[1] - 0.5));
        (row[2], row[3]) = (saddle, -saddle);
        AddNoise(row[2..], 0.75 * setting.Spread, ref random);
    }

    public static void Local(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        OtherRecipes.Independent(ref random, setting, row);
        if (MarginalRecipes.InLocalSquare(row[0], row[2]))
            row[2] = ((row[0] - row[1] + 1.4) / 3) + (setting.Spread * random.Normal() / 6);
        if (MarginalRecipes.InLocalSquare(row[1], row[3]))
            row[3] = ((row[1] - row[0] + 0.7) / 2) + (setting.Spread * random.Normal() / 6);
    }

    private static double HeightOfCircle(double x) => Math.Sqrt(Math.Max(0, 1 - (x * x)));

    private static void AddNoise(Span<double> values, double spread, ref SeededRandom random)
    {
        foreach (ref double value in values)
            value += spread * random.Normal();
    }
}
