using MultiFit.Commands.Simulation.Scenarios;

namespace MultiFit.Cli.Tests;

/// <summary>Scans a scenario at the paper's size and depth.</summary>
internal static class ScenarioScan
{
    public static ScanResult Of(string name, long seed)
    {
        Scenario scenario = ScenarioCatalog.Find(name);
        (Column[] x, Column[] y) = Sides(new SimulatedTable(scenario, scenario.Rows, Seed: seed));
        return Independence.Scan(x, y, OptionsOf(scenario));
    }

    public static CohortResult OfCohort(int samples)
    {
        Scenario scenario = ScenarioCatalog.Find("cohort");
        var table = new SimulatedTable(scenario, (long)scenario.Rows * samples, Seed: 1, Samples: samples);
        (Column[] x, Column[] y) = Sides(table);
        return Independence.ScanCohort(x, y, table.ToKeys(), OptionsOf(scenario));
    }

    private static ScanOptions OptionsOf(Scenario scenario) => new() { ExhaustiveResolution = scenario.ExhaustiveResolution };

    private static (Column[] X, Column[] Y) Sides(SimulatedTable table)
    {
        Column[] all = [.. table.Scenario.Columns.Zip(table.ToColumns(), (name, values) => new Column(name, values))];
        return (all[..table.Scenario.X.Count], all[table.Scenario.X.Count..]);
    }
}
