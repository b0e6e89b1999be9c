using MultiFit.Statistics;

namespace MultiFit.Commands.Simulation.Scenarios;

/// <summary>The null scenarios, the paper's two examples of learning a structure, and one that a shallow scan misses.</summary>
internal static class OtherRecipes
{
    public static void Independent(ref SeededRandom random, RowSetting _, Span<double> row)
    {
        foreach (ref double value in row)
            value = random.Normal();
    }

    /// <summary>The ties of real data: a rating, rainfall, a count and a flag.</summary>
    public static void IndependentWithTies(ref SeededRandom random, RowSetting _, Span<double> row)
    {
        row[0] = 1 + random.Below(5);
        row[1] = random.Chance(0.6) ? 0 : -Math.Log(random.Uniform());
        row[2] = Math.Floor(-2 * Math.Log(random.Uniform()));
        row[3] = random.Chance(0.3) ? 1 : 0;
    }

    /// <summary>On each side the second column follows the first, and is often missing where the first is high.</summary>
    public static void IndependentWithGaps(ref SeededRandom random, RowSetting _, Span<double> row)
    {
        for (int first = 0; first < row.Length; first += 2)
        {
            row[first] = random.Normal();
            row[first + 1] = row[first] > 0.5 && random.Chance(0.5) ? double.NaN : row[first] + random.Normal();
        }
    }

    public static void RotatedCircle(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        var (across, up) = MarginalRecipes.NearCircle(ref random, setting.Spread);
        double along = random.Normal();
        (row[0], row[1], row[2]) = (random.Normal(), (along - across) / Math.Sqrt(2), (along + across) / Math.Sqrt(2));
        (row[3], row[4], row[5]) = (random.Normal(), random.Normal(), up);
    }

    public static void MixedSine(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        (row[0], row[1]) = (random.Uniform(), random.Beta(0.3, 0.3));
        row[2] = Math.Sin((row[1] > 0.5 ? 10 : 40) * row[0]) + (setting.Spread * random.Normal());
    }

    public static void Cancelling(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        Independent(ref random, setting, row);
        row[4] = Math.CopySign(row[4], row[0] * row[1] * row[2] * row[3]);
    }
}
