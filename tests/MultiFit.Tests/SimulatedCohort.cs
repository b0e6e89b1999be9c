using MultiFit.Cohorts;
using MultiFit.InProcess;
using MultiFit.Runtime;

namespace MultiFit.Tests;

/// <summary>One X and one Y column in samples named s00, s01 and so on. Both columns' means rise from sample to sample.</summary>
internal sealed record SimulatedCohort(double[] X, double[] Y, string[] Keys)
{
    public static SimulatedCohort Of(int seed, int samples, int rows, Func<int, double> slope) =>
        Of(seed, samples, _ => rows, slope);

    public static SimulatedCohort Of(int seed, int samples, Func<int, int> rows, Func<int, double> slope)
    {
        var random = new Random(seed);
        int[] sampleOf = [.. Enumerable.Range(0, samples).SelectMany(sample => Enumerable.Repeat(sample, rows(sample)))];
        string[] keys = [.. Enumerable.Range(0, samples).Select(KeyOf)];
        double[] x = Array.ConvertAll(sampleOf, sample => sample + RandomData.Normal(random));
        double[] y = [.. sampleOf.Select((sample, row) => sample + (slope(sample) * x[row]) + RandomData.Normal(random))];
        return new(x, y, Array.ConvertAll(sampleOf, sample => keys[sample]));
    }

    public static string KeyOf(int sample) => $"s{sample:00}";

    /// <summary>A label for each of the first so many samples.</summary>
    public static Dictionary<string, string> Labels(int samples, Func<int, object> label) =>
        Enumerable.Range(0, samples).ToDictionary(KeyOf, sample => $"{label(sample)}");

    public CohortResult Scan(ScanOptions? options = null) => Independence.ScanCohort([X], [Y], Keys, options);

    /// <summary>The tests alone. The strengths and the wording take most of the time of a small sample.</summary>
    public CohortResult Test(ScanOptions options)
    {
        using var engine = InProcessEngine.Of([X], [Y], Independence.Assign(Keys), new Workers(options.Threads, default));
        return CohortAnalysis.Of(engine.Samples, Scanner.Run(engine, options, null, default));
    }
}
