using System.Globalization;
using System.Xml.Linq;
using MultiFit.Commands.Simulation.Power;
using MultiFit.Commands.Simulation.Scenarios;

namespace MultiFit.Cli.Tests;

public sealed class PowerCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // From R's prop.test(k, n, correct = FALSE).
    [Theory]
    [InlineData(0, 20, 0, 0.1611252)]
    [InlineData(81, 263, 0.2552885, 0.3662096)]
    [InlineData(300, 300, 0.9873570, 1)]
    public void The_interval_is_Wilsons(int rejections, int runs, double low, double high)
    {
        var setting = new PowerCase(ScenarioCatalog.Find("null"), 1, 0, new ScanOptions());
        var interval = new PowerEstimate(setting, runs, rejections, setting.Options).Interval;
        Assert.Equal(low, interval.Low, 1e-7);
        Assert.Equal(high, interval.High, 1e-7);
    }

    [Fact]
    public void Every_combination_is_a_row_of_the_csv_and_a_point_of_the_plot()
    {
        const string Study = "power sine null --noise 2..4 --strategies holistic,early-stop --runs 10";
        Cli.Words($"{Study} --out", folder["a.csv"], "--plot", folder["a.svg"]).Succeeded();

        Assert.Equal(
            ["sine 2 holistic", "sine 3 holistic", "sine 4 holistic",
                "sine 2 early-stop", "sine 3 early-stop", "sine 4 early-stop",
                "null  holistic", "null  early-stop"],
            OracleCase.ReadRows(folder["a.csv"]).Select(row => $"{row["scenario"]} {row["noise"]} {row["strategy"]}"));
        List<XElement> shapes = [.. XDocument.Load(folder["a.svg"]).Descendants()];
        Assert.Equal(8, shapes.Count(shape => shape.Name.LocalName == "circle"));
        Assert.Contains(shapes, shape => shape.Value == "early-stop");
        Assert.DoesNotContain("NaN", File.ReadAllText(folder["a.svg"]));
    }

    [Theory]
    [InlineData("local", "4 true")]
    [InlineData("sine", "2 true")]
    [InlineData("local --scan-defaults", "1 false")]
    [InlineData("local --exhaustive-resolution 0 --test normal", "0 false")]
    public void The_papers_settings_hold_unless_others_are_given(string flags, string expected)
    {
        Cli.Words($"power {flags} --noise 5 --runs 1 --out", folder["a.csv"]).Succeeded();
        var row = OracleCase.ReadRows(folder["a.csv"]).Single();
        Assert.Equal(expected, $"{row["exhaustive_resolution"]} {row["corrected"]}");
    }

    [Fact]
    public void The_rates_follow_the_seed_and_not_the_threads()
    {
        const string Study = "power sine --noise 7..9 --runs 60";
        string rates = Cli.Words($"{Study} --threads 1").Succeeded().Output;
        Assert.Equal(rates, Cli.Words($"{Study} --threads 5").Succeeded().Output);
        Assert.NotEqual(rates, Cli.Words($"{Study} --seed 2").Succeeded().Output);
    }

    [Fact]
    public void The_rows_found_for_a_target_give_that_power_on_fresh_tables()
    {
        Cli search = Cli.Words("power linear --noise 6 --target 0.8 --runs 150 --scan-defaults").Succeeded();
        string answer = search.Output.Split("about ")[1];
        int rows = int.Parse(answer.Split(' ')[0], NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
        var setting = new PowerCase(ScenarioCatalog.Find("linear"), rows, 6, new ScanOptions());
        Assert.InRange(new PowerStudy(400, seed: 99, default).Estimate(setting).Rate, 0.7, 0.92);
    }

    [Fact]
    public void A_target_out_of_reach_is_said_to_be() =>
        Assert.Contains(
            "even 102,400 rows do not give power 0.9",
            Cli.Words("power null --target 0.9 --runs 3 --scan-defaults").Succeeded().Output);

    [Theory]
    [InlineData("power sin", "Did you mean 'sine'?")]
    [InlineData("power sine --runs 0", "--runs must be from 1")]
    [InlineData("power sine --rows 10.5", "--rows takes whole numbers")]
    [InlineData("power sine --noise 1,,2", "--noise takes numbers")]
    [InlineData("power sine --noise 9..2", "must rise")]
    [InlineData("power sine --target 80", "--target must be above 0 and below 1")]
    [InlineData("power sine --target 0.8 --rows 100", "cannot go with --rows")]
    [InlineData("power sine --strategies holm", "--strategies takes holistic, resolution and early-stop")]
    [InlineData("power sine --strategies holistic --early-stop", "cannot go with them")]
    [InlineData("power sine --exhaustive-resolutions 1,2 --exhaustive-resolution 1", "not both")]
    [InlineData("power sine --plot a.png", "--plot takes a .svg file")]
    public void Bad_arguments_are_named(string line, string message) => Cli.Words(line).Refused(message);
}
