using System.Text;
using System.Text.Json;
using MultiFit.Spark;
using MultiFit.Statistics;

namespace MultiFit.Cli.Tests;

/// <summary>What goes wrong in a night's data.</summary>
public enum Breakage
{
    None,
    Reversed,
    StuckSensor,
    SiteGone,
    MostlyMissing,

    /// <summary>The level and the scale move, and the dependence does not.</summary>
    Recalibrated,
}

/// <summary>
/// A lake like the example job's, of three sites. Vibration follows load with an odds ratio near 3, and noise follows temperature
/// so weakly that its verdict comes and goes.
/// </summary>
internal sealed class SimulatedLake(ScratchFolder scratch)
{
    public int RowsPerSite { get; init; } = 500;

    public string Results { get; init; } = scratch["results"];

    public ISqlSession? Spark { get; init; }

    public static string Day(int night) => $"{new DateOnly(2026, 1, 1).AddDays(night):yyyy-MM-dd}";

    public static JsonElement[] AlertsOf(JsonElement result) => [.. result.GetProperty("alerts").EnumerateArray()];

    /// <summary>The result of a run that finished, with an alert or without.</summary>
    public static JsonElement ResultOf(Cli run)
    {
        Assert.True(run.ExitCode is not (1 or 2), run.Error);
        return JsonElement.Parse(run.Output);
    }

    public string Write(int night, Breakage breakage = Breakage.None)
    {
        var random = new SeededRandom(night);
        double barelyFound = 3.5 / Math.Sqrt(3 * RowsPerSite);
        var text = new StringBuilder("site,load,temperature,vibration,noise\n");
        foreach (string site in breakage == Breakage.SiteGone ? ["north", "east"] : (string[])["north", "east", "south"])
        {
            for (int row = 0; row < RowsPerSite; row++)
            {
                double load = random.Normal(), temperature = random.Normal();
                double noise = (barelyFound * temperature) + random.Normal();
                double vibration = breakage switch
                {
                    Breakage.Reversed => -load + (0.35 * random.Normal()),
                    Breakage.StuckSensor => 4,
                    Breakage.Recalibrated => 100 + (7 * ((0.44 * load) + random.Normal())),
                    _ => (0.44 * load) + random.Normal(),
                };
                bool missing = breakage == Breakage.MostlyMissing && row % 10 > 0;
                text.Append($"{site},{load:F3},{temperature:F3},{vibration:F3},{(missing ? "" : $"{noise:F3}")}\n");
            }
        }

        return scratch.Write($"lake/date={Day(night)}/part-0.csv", text.ToString());
    }

    public Cli RunJob(int night, params string[] flags) => Cli.On(Spark,
    [
        "run", Repository.File("jobs/examples/nightly-scan.json"), "--quiet", "--set", $"date={Day(night)}",
        "--set", $"lake={scratch["lake"]}", "--set", $"results={Results}", .. flags,
    ]);

    /// <summary>The results of the job's two scans.</summary>
    public JsonElement[] ResultsOfJob(int night) =>
        [.. ResultOf(RunJob(night, "--json")).GetProperty("scans").EnumerateArray().Select(scan => scan.GetProperty("result"))];
}
