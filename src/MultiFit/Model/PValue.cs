using System.Globalization;

namespace MultiFit;

/// <summary>A p-value, held as its logarithm: on large data the interesting ones are far below the smallest double.</summary>
/// <param name="Log">The natural logarithm.</param>
public readonly record struct PValue(double Log)
{
    /// <summary>The p-value itself, which is 0 where it underflows.</summary>
    public double Value => Math.Exp(Log);

    /// <summary>The base-10 logarithm, which never underflows.</summary>
    public double Log10 => Log / Math.Log(10);

    internal static PValue One => default;

    /// <summary>Two significant digits at any size: 0.034, 4.5e-7, 2.2e-697.</summary>
    public override string ToString()
    {
        if (Log10 >= -3)
            return Value.ToString("G2", CultureInfo.InvariantCulture);
        double exponent = Math.Floor(Log10), digits = Math.Round(Math.Pow(10, Log10 - exponent), 1);
        if (digits >= 10)
            (digits, exponent) = (1, exponent + 1);
        return string.Create(CultureInfo.InvariantCulture, $"{digits:0.#}e{exponent:0}");
    }

    /// <summary>Bonferroni's adjustment for so many tests, capped at 1.</summary>
    internal PValue Times(double tests) => new(Math.Min(0, Log + Math.Log(tests)));

    internal PValue Least(PValue other) => new(Math.Min(Log, other.Log));

    internal bool IsBelow(double level) => Log < Math.Log(level);
}

/// <summary>A p-value from the test as it is, and from its corrected form.</summary>
/// <param name="P">From the test as it is.</param>
/// <param name="Corrected">From the mid-p, Yates's or Williams's correction. The normal test has none.</param>
public readonly record struct PValues(PValue P, PValue? Corrected)
{
    internal PValues Times(double tests) => new(P.Times(tests), Corrected?.Times(tests));

    internal PValues Least(PValues other) => new(P.Least(other.P), Corrected?.Least(other.Corrected ?? PValue.One));

    internal PValue Pick(bool corrected) => corrected ? Corrected ?? P : P;
}
