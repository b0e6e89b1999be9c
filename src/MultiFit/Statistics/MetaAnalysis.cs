namespace MultiFit.Statistics;

/// <summary>
/// Whether several samples' effects agree, and their mean if each has an effect of its own: DerSimonian and Laird (1986), with
/// the interval of Hartung and Knapp (2001). It is R's metafor::rma(method = "DL", test = "knha").
/// </summary>
/// <param name="Q">Cochran's statistic.</param>
/// <param name="Degrees">The samples, less one.</param>
/// <param name="TauSquared">The variance of the samples' true effects.</param>
/// <param name="Mean">The random-effects mean.</param>
/// <param name="Margin">Half the width of its 95% interval.</param>
internal readonly record struct MetaAnalysis(double Q, int Degrees, double TauSquared, double Mean, double Margin)
{
    public double ISquared => Q > Degrees ? (Q - Degrees) / Q : 0;

    public double LogP => ChiSquare.LogUpperTail(Q, Degrees);

    /// <summary>It takes two samples or more.</summary>
    public static MetaAnalysis Of(ReadOnlySpan<LogOddsRatio> effects)
    {
        int degrees = effects.Length - 1;
        Fit common = FitWith(effects, tauSquared: 0);
        double tauSquared = Math.Max(0, common.Squares - degrees) / (common.Weight - (common.SquaredWeights / common.Weight));
        Fit random = FitWith(effects, tauSquared);
        double standardError = Math.Sqrt(random.Squares / degrees / random.Weight);
        return new(common.Squares, degrees, tauSquared, random.Mean, StudentT.Quantile975(degrees) * standardError);
    }

    private static Fit FitWith(ReadOnlySpan<LogOddsRatio> effects, double tauSquared)
    {
        double weights = 0, squaredWeights = 0, sum = 0, squares = 0;
        foreach (LogOddsRatio effect in effects)
        {
            double weight = 1 / (effect.Variance + tauSquared);
            weights += weight;
            squaredWeights += weight * weight;
            sum += weight * effect.Value;
        }

        double mean = sum / weights;
        foreach (LogOddsRatio effect in effects)
            squares += (effect.Value - mean) * (effect.Value - mean) / (effect.Variance + tauSquared);
        return new(mean, squares, weights, squaredWeights);
    }

    // A weighted mean, the weighted squares about it, and the sums of the weights and of their squares.
    private readonly record struct Fit(double Mean, double Squares, double Weight, double SquaredWeights);
}
