using MultiFit.Commands.Simulation.Scenarios;

namespace MultiFit.Cli.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("spread-circle", 40_000, 1)]
    [InlineData("null-ties", 500, 1)]
    [InlineData("null-gaps", 500, 1)]
    [InlineData("cohort", 1_003, 5)]
    public void The_csv_holds_exactly_the_values_made(string scenario, int rows, int samples)
    {
        var table = new SimulatedTable(ScenarioCatalog.Find(scenario), rows, Noise: 5, Seed: -9, samples);
        Cli.Words($"simulate {scenario} --rows {rows} --noise 5 --seed -9{(samples > 1 ? $" --samples {samples}" : "")} --out",
            folder["a.csv"]).Succeeded();

        var written = OracleCase.ReadRows(folder["a.csv"]);
        foreach (var (name, values) in table.Scenario.Columns.Zip(table.ToColumns()))
            Assert.True(values.SequenceEqual(written.Select(row => OracleCase.Number(row[name]))), name);
        Assert.Equal(table.ToKeys(), written.Select(row => row.GetValueOrDefault("sample")));
    }

    [Theory]
    [InlineData("circle --rows 2500", "--x x1,x2 --y y1,y2")]
    [InlineData("cohort --rows 3000 --samples 3", "--x CD4,CD8 --y IFNg --by sample")]
    public void Every_format_scans_alike(string what, string columns)
    {
        string TablesOf(string name, string flags = "")
        {
            Cli.Words($"simulate {what} {flags}--out", folder[name]).Succeeded();
            Cli.Words($"scan {columns} --tables", folder["tables.csv"], folder[name]).Succeeded();
            return File.ReadAllText(folder["tables.csv"]);
        }

        string fromCsv = TablesOf("a.csv");
        Assert.Equal(fromCsv, TablesOf("a.parquet"));
        Assert.Equal(fromCsv, TablesOf("parts", "--rows-per-file 700 "));
    }

    [Fact]
    public void The_suggested_scan_finds_the_dependence()
    {
        string said = Cli.Words("simulate cancelling --out", folder["a.csv"]).Succeeded().Output;
        string suggested = said.Split("multifit scan ")[1].Trim();
        string flags = suggested[suggested.IndexOf("--x", StringComparison.Ordinal)..];
        Assert.True(Cli.Words($"scan {flags} --json", folder["a.csv"]).Succeeded().Json.GetProperty("rejected").GetBoolean());
    }

    [Fact]
    public void A_folder_is_partitioned_by_sample_and_a_second_run_leaves_none_of_the_first()
    {
        Cli.Words("simulate cohort --rows 500 --samples 5 --out", folder["lake"]).Succeeded();
        Cli.Words("simulate cohort --rows 30 --samples 2 --rows-per-file 10 --out", folder["lake"]).Succeeded();
        string[] expected =
        [
            "_SUCCESS",
            "sample=control-001/part-00000.parquet", "sample=control-001/part-00001.parquet",
            "sample=stimulated-001/part-00000.parquet", "sample=stimulated-001/part-00001.parquet",
        ];
        Assert.Equal(expected, Directory.EnumerateFiles(folder["lake"], "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(folder["lake"], file).Replace('\\', '/')).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("a.csv")]
    [InlineData("a.parquet")]
    [InlineData("parts")]
    public void An_interrupted_run_leaves_nothing(string name)
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(150));
        Assert.Equal(130, Cli.Until(stop.Token, "simulate", "null", "--rows", "1e9", "--out", folder[name]).ExitCode);
        Assert.Empty(Directory.EnumerateFileSystemEntries(folder.Path));
    }

    [Theory]
    [InlineData("simulate", "A scenario is needed")]
    [InlineData("simulate cirle", "Did you mean 'circle'?")]
    [InlineData("simulate sine --rows 0", "--rows must be from 1")]
    [InlineData("simulate sine --rows many", "--rows takes a whole number")]
    [InlineData("simulate sine --noise NaN", "--noise must be from 0 to 100")]
    [InlineData("simulate sine --samples 3", "--samples is for the scenario 'cohort'")]
    [InlineData("simulate cohort --rows 5", "too few for 24 samples")]
    [InlineData("simulate sine --out a.xlsx", "a .csv file, a .parquet file or a folder")]
    [InlineData("simulate sine --rows-per-file 5", "needs a folder")]
    public void Bad_arguments_are_named(string line, string message) => Cli.Words(line).Refused(message);
}
