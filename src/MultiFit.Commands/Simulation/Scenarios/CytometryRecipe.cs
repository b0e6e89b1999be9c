using MultiFit.Statistics;

namespace MultiFit.Commands.Simulation.Scenarios;

/// <summary>
/// A cohort shaped like the paper's application: skewed, two-peaked intensities of four lineage and four functional markers.
/// The markers of each group depend on each other in every sample. The two groups depend only in stimulated samples, where
/// memory CD8 T cells respond.
/// </summary>
internal static class CytometryRecipe
{
    private const double Unstained = 150, Background = 40, BiologicalSpread = 0.4, GainSpread = 0.25;

    public static IReadOnlyList<string> Lineage { get; } = ["CD3", "CD4", "CD8", "CD45RA"];

    public static IReadOnlyList<string> Functional { get; } = ["IFNg", "TNFa", "IL2", "CD107a"];

    public static bool IsStimulated(int sample) => sample % 2 == 0;

    public static string SampleKey(int sample) => $"{(IsStimulated(sample) ? "stimulated" : "control")}-{(sample / 2) + 1:000}";

    public static void Cell(ref SeededRandom random, RowSetting setting, Span<double> row)
    {
        // What belongs to the sample is drawn from its number, so it is the same in each of its rows.
        var donor = new SeededRandom(SeededRandom.Branch(0, setting.Sample));
        double response = 0.35 + (0.5 * donor.Uniform());

        bool isT = random.Chance(0.8), isCd8 = isT && random.Chance(0.45), isNaive = random.Chance(0.45);
        bool responds = random.Chance(IsStimulated(setting.Sample) && isCd8 && !isNaive ? response : 0.04);
        row[0] = isT ? 9000 : Unstained;
        row[1] = isT && !isCd8 ? 5000 : Unstained;
        row[2] = isCd8 ? 12000 : Unstained;
        row[3] = isNaive ? 7000 : 2 * Unstained;
        row[4] = responds ? 4000 : Unstained;
        row[5] = responds && random.Chance(0.6) ? 2500 : Unstained;
        row[6] = random.Chance(0.08) ? 1500 : Unstained;
        row[7] = random.Chance(0.05) ? 2000 : 2 * Unstained;

        // Staining differs between samples, which makes pooled rows dependent even where no sample is.
        foreach (ref double intensity in row)
        {
            double gain = GainSpread * ((2 * donor.Uniform()) - 1);
            double brightness = Math.Exp(gain + ((BiologicalSpread + setting.Spread) * random.Normal()));
            intensity = (intensity * brightness) + (Background * random.Normal());
        }
    }
}
