using MultiFit.Tests.Support;

namespace MultiFit.Benchmarks;

/// <summary>One line of the results: our work, what it is set against in the same run, and their ratio.</summary>
internal sealed record Comparison(string Work, Measurement Ours, string Against, Measurement Other, string Ratio)
{
    public static Comparison Faster(string work, Measurement ours, (string Name, Measurement Measured) other)
    {
        ours.RequireSameAnswer(other.Measured);
        double ratio = other.Measured.Seconds / ours.Seconds;
        return new(work, ours, other.Name, other.Measured, ratio < 10 ? $"{ratio:0.00}× as fast" : $"{ratio:N0}× as fast");
    }

    public static Comparison Cost(string work, Measurement ours, string against, Measurement other) =>
        new(work, ours, against, other, $"{ours.Seconds / other.Seconds:0.0}× the time");

    public override string ToString() => $"| {Work} | {(Ours.Tested > 0 ? $"{Ours.Tested:N0}" : "")} | {Ours} | {Against} | {Other} | {Ratio} |";
}

/// <summary>What the benchmark compares, in groups that can be run by name.</summary>
internal sealed class Comparisons(Fixtures fixtures, bool slowR)
{
    private static readonly Workload Paper = new(353_586, 4, 4) { Exhaustive = 4, Finest = 4 };
    private static readonly Workload TenMillion = new(10_000_000);
    private static readonly Workload Copies = new(1_000_000, 4, 4) { CopyNoise = 0.1, Repeats = 3 };

    public Dictionary<string, Func<IEnumerable<Comparison>>> Groups => new()
    {
        ["rival"] = AgainstRival,
        ["parquet"] = FromParquet,
        ["huge"] = Huge,
        ["threads"] = Threads,
        ["start"] = StartUp,
        ["cohort"] = Cohorts,
        ["growth"] = Growth,
    };

    private static IEnumerable<Comparison> Threads()
    {
        foreach ((string name, Workload work) in new[]
        {
            ("353,586 rows, 4×4, exhaustive to resolution 4", Paper with { Repeats = 15 }),
            ("10 million independent rows, 2×2", TenMillion with { Repeats = 15 }),
            ("1 million rows, 4×4, y = x + noise", Copies),
        })
        {
            yield return Comparison.Faster(
                $"{name}: two threads", Measurement.Of(work with { Threads = 2 }), ("one thread", Measurement.Of(work with { Threads = 1 })));
        }
    }

    private static IEnumerable<Comparison> Growth()
    {
        var linear = new Workload(10_000_000) { Linear = true, Repeats = 3 };
        yield return Comparison.Cost("10 million independent rows, 2×2", Measurement.Of(TenMillion), "1 million", Measurement.Of(new Workload(1_000_000)));
        yield return Comparison.Cost(
            "10 million rows, 2×2, linear trend", Measurement.Of(linear), "1 million", Measurement.Of(linear with { Rows = 1_000_000 }));
        yield return Comparison.Cost(
            "20,000 independent rows, 50×50", Measurement.Of(new Workload(20_000, 50, 50)), "5×5", Measurement.Of(new Workload(20_000, 5, 5)));
        yield return Comparison.Cost(
            "1 million rows, 4×4, y = x + noise", Measurement.Of(Copies), "100,000 rows", Measurement.Of(Copies with { Rows = 100_000 }));
    }

    private IEnumerable<Comparison> AgainstRival()
    {
        yield return Comparison.Faster("353,586 rows, 4×4, exhaustive to resolution 4", Measurement.Of(Paper), Rival.Measure(Paper, slowR));
        foreach ((string name, Workload work) in new[] { ("1 million independent rows, 2×2", new Workload(1_000_000)), ("100,000 independent rows, 10×10", new(100_000, 10, 10)) })
            yield return Comparison.Faster(name, Measurement.Of(work), Rival.Measure(work, mayUseR: true));
        var linear = new Workload(200_000) { Linear = true };
        yield return Comparison.Faster(
            "200,000 rows, 2×2, linear trend: the whole command, from CSV", Command(fixtures.Csv(linear), 9), Rival.Measure(linear, mayUseR: true));
    }

    private IEnumerable<Comparison> FromParquet()
    {
        foreach ((string kind, string file) in new[] { ("Snappy", fixtures.UsualParquet(TenMillion)), ("uncompressed", fixtures.PlainParquet(TenMillion)) })
        {
            Workload work = TenMillion with { File = file, Repeats = 9 };
            Measurement scanned = Measurement.Of(work);
            scanned.RequireSameAnswer(Measurement.Of(TenMillion with { Repeats = 0 }));
            string name = $"10 million independent rows, 2×2, from {kind} Parquet";
            yield return Comparison.Cost(name, scanned, "Parquet.Net only reading them", Measurement.Of(work with { LibraryRead = true }));
            yield return Comparison.Cost(name, scanned, "our reader only reading them", Measurement.Of(work with { ReadOnly = true }));
        }
    }

    private IEnumerable<Comparison> Cohorts()
    {
        const string Work = "1,000 samples of 10,000 rows, 2×2", Whole = "one scan of 10 million";
        Workload thousand = TenMillion with { Samples = 1000 };
        foreach (bool interleaved in new[] { false, true })
        {
            string file = fixtures.UsualParquet(thousand with { Interleaved = interleaved }), order = interleaved ? "interleaved" : "one after the other";
            yield return Comparison.Cost(
                $"{Work}, {order}: the whole command, from Snappy Parquet", Command(file, 7, "--by", "sample"), Whole, Command(file, 7));
        }

        Measurement cohort = Measurement.Of(thousand);
        yield return Comparison.Cost(Work, cohort, Whole, Measurement.Of(TenMillion));
        yield return Comparison.Cost(Work, cohort, "100 such samples", Measurement.Of(new Workload(1_000_000) { Samples = 100 }));
    }

    private IEnumerable<Comparison> Huge()
    {
        Measurement large = Command(fixtures.PlainParquet(new Workload(100_000_000)), 3);
        yield return Comparison.Cost(
            "100 million independent rows, 2×2: the whole command, from Parquet", large, "10 million", Command(fixtures.PlainParquet(TenMillion), 5));
    }

    private IEnumerable<Comparison> StartUp()
    {
        const int Repeats = 21;
        string sample = Path.Combine(RepositoryRoot.Find(), "jobs", "examples", "sensors.csv"), hello = fixtures.Hello;
        Measurement scan = Measurement.OfCommand(Repeats, fixtures.Multifit, "scan", sample, "--x", "load,temperature", "--y", "vibration,noise");
        yield return Comparison.Cost("the README's sample: the whole command", scan, "a .NET program that prints hello", Measurement.OfCommand(Repeats, hello));
    }

    private Measurement Command(string file, int repeats, params string[] more) =>
        Measurement.OfCommand(repeats, fixtures.Multifit, ["scan", file, "--x", "x1,x2", "--y", "y1,y2", "--json", .. more]);
}
