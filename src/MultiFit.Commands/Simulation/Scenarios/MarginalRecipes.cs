using MultiFit.Statistics;

namespace MultiFit.Commands.Simulation.Scenarios;

/// <summary>The paper's scenarios in which only x2 and y2 depend.</summary>
internal static class MarginalRecipes
{
    public static void Sine(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        double x = random.Uniform();
        BesideNoise(x, Math.Sin(5 * Math.PI * x) + (4 * setting.Spread * random.Normal()), ref random, row);
    }

    public static void Circle(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        var (x, y) = NearCircle(ref random, setting.Spread);
        BesideNoise(x, y, ref random, row);
    }

    public static void Checkerboard(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        int file = 1 + random.Below(5), rank = SquareOfSameColour(file, ref random);
        BesideNoise(file + (setting.Spread * random.Normal()), rank + (setting.Spread * random.Normal()), ref random, row);
    }

    public static void Linear(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        double x = random.Uniform();
        BesideNoise(x, x + (3 * setting.Spread * random.Normal()), ref random, row);
    }

    public static void Parabola(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        double x = random.Uniform();
        BesideNoise(x, ((x - 0.5) * (x - 0.5)) + (0.75 * setting.Spread * random.Normal()), ref random, row);
    }

    public static void Local(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        double x = random.Normal(), y = random.Normal();
        BesideNoise(x, InLocalSquare(x, y) ? x + (setting.Spread * random.Normal() / 6) : y, ref random, row);
    }

    public static (double X, double Y) NearCircle(ref SeededRandom random, double spread)
    {
        var (sin, cos) = Math.SinCos(Math.PI * ((2 * random.Uniform()) - 1));
        return (cos + (spread * random.Normal()), sin + (spread * random.Normal()));
    }

    /// <summary>One of 1, 3 and 5 for an odd file of the board, and of 2 and 4 for an even one.</summary>
    public static int SquareOfSameColour(int file, ref SeededRandom random) =>
        file % 2 == 1 ? 1 + (2 * random.Below(3)) : 2 + (2 * random.Below(2));

    public static bool InLocalSquare(double x, double y) => x is > 0 and < 0.7 && y is > 0 and < 0.7;

    private static void BesideNoise(double x2, double y2, ref SeededRandom random, Span<double> row) =>
        (row[0], row[1], row[2], row[3]) = (random.Normal(), x2, random.Normal(), y2);
}
