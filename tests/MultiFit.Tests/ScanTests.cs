using System.Text.RegularExpressions;
using MultiFit.Engine;

namespace MultiFit.Tests;

public sealed class ScanTests
{
    private static readonly double[] Rising = RandomData.Fill(2000, row => row);
    private static readonly double[] Following = Noisy(seed: 9, row => row / 100.0);
    private static readonly double[] Noise = Noisy(seed: 1, _ => 0);

    [Fact]
    public void Progress_comes_once_a_resolution_and_cancelling_stops_the_scan()
    {
        using var stop = new CancellationTokenSource();
        var seen = new List<ScanProgress>();
        var progress = new Immediate(step =>
        {
            seen.Add(step);
            if (step.Resolution == 2)
                stop.Cancel();
        });

        Assert.ThrowsAny<OperationCanceledException>(() => Independence.Scan([Rising], [Following], null, progress, stop.Token));
        Assert.Equal([new(0, 7, 1, 1, 0), new(1, 7, 1, 4, 1)], seen[..2]);
        Assert.Equal(3, seen.Count);
    }

    [Theory]
    [InlineData(1, 1, 7)]
    [InlineData(2, 2, 5)]
    [InlineData(4, 4, 3)]
    [InlineData(30, 30, 1)]
    public void Auto_goes_as_deep_as_twenty_thousand_tables_allow(int x, int y, int expected)
    {
        var auto = new ScanOptions { AutoExhaustiveResolution = true };
        Assert.Equal(expected, Scanning.OptionRules.Resolve(auto, new CountLayout(x, y), 2000).ExhaustiveResolution);
    }

    [Fact]
    public void A_scan_cut_short_is_charged_for_its_whole_allowance()
    {
        ScanResult result = Independence.Scan([Rising, Noise], [Following], new ScanOptions { MaxTables = 100 });

        Assert.True(result.CutShort);
        Assert.InRange(result.Tested, 1, 99);
        Assert.Equal(result.Tables.Min(table => table.P.Log) + Math.Log(100), result.P.Log, 1e-9);
        Assert.Equal(result.P, result.Findings[0].Table.PAdjusted);
        Assert.Contains(result.Warnings, warning => warning.Contains("cut short") && warning.Contains("--max-tables"));
    }

    [Fact]
    public void The_smallest_adjusted_p_is_the_verdicts_under_every_strategy()
    {
        double[] y = Noisy(seed: 2, row => row / 2000.0);
        ScanOptions corrected = new() { Corrected = true }, early = new() { EarlyStop = true };
        foreach (ScanOptions options in new[] { new(), corrected, corrected with { Strategy = Strategy.Resolution }, early })
        {
            ScanResult result = Independence.Scan([Rising, Noise], [y], options);
            Assert.Equal(result.P.Log, result.Tables.Min(table => table.PAdjusted.Log), 1e-9);
            Assert.Equal(!options.Corrected, result.Exact);
            Assert.Equal(options.EarlyStop, result.StoppedEarly);
        }
    }

    [Fact]
    public void A_strong_pair_does_not_crowd_a_weak_one_out_of_the_findings()
    {
        double[] weak = Noisy(seed: 3, row => 0.3 * Noise[row]);
        ScanResult result = Independence.Scan([Rising, Noise], [Following, weak], new ScanOptions { MaxFindings = 2 });

        Assert.True(result.Pairs[0].Significant > 100);
        Assert.Equal(["x1 y1", "x2 y2"], result.Findings.Select(finding => $"{finding.Table.X.Name} {finding.Table.Y.Name}"));
    }

    [Fact]
    public void The_least_odds_ratio_filters_findings_and_leaves_p_alone()
    {
        double[] y = Noisy(seed: 3, row => -0.3 * Noise[row]);
        ScanResult all = Independence.Scan([Noise], [y]);

        var tooStrict = new ScanOptions { MinOddsRatio = all.Pairs[0].LargestEffect * 1.01 };
        ScanResult filtered = Independence.Scan([Noise], [y], tooStrict);

        Assert.NotEmpty(Independence.Scan([Noise], [y], new ScanOptions { MinOddsRatio = 1.5 }).Findings);
        Assert.Equal((all.P, true, false), (filtered.P, filtered.Rejected, filtered.Pairs[0].Dependent));
        Assert.Empty(filtered.Findings);
    }

    [Fact]
    public void A_finding_reads_in_the_columns_own_terms()
    {
        var day = new Column(new ColumnInfo("day", ColumnKind.Date), RandomData.Fill(2000, row => 20_000 + (row % 40)));
        var sites = new ColumnInfo("site", ColumnKind.Category, ["east", "north", "west"]);
        var site = new Column(sites, RandomData.Fill(2000, row => row / 700));
        var load = new Column("load", Noisy(seed: 4, row => row < 700 ? row % 40 : 20));

        ScanResult result = Independence.Scan([day, site], [load]);

        Assert.StartsWith("where site is east, load rises with day: odds ratio ", $"{result.Findings[0]}");
        Assert.Contains(result.Tables, table => Regex.IsMatch($"{table.Describe()}", "^where day < 2024-10-24, load [>≥] "));
    }

    [Theory]
    [InlineData(0, "1")]
    [InlineData(-1.4685, "0.034")]
    [InlineData(-6.3426, "4.5e-7")]
    [InlineData(-40.0001, "1e-40")]
    [InlineData(-696.6656, "2.2e-697")]
    public void A_p_value_prints_at_any_size(double log10, string text) =>
        Assert.Equal(text, new PValue(log10 * Math.Log(10)).ToString());

    [Fact]
    public void A_constant_column_is_a_warning_and_nothing_tested_is_no_verdict()
    {
        ScanResult result = Independence.Scan([new double[2000]], [Noise]);

        Assert.Equal((Verdict.NotTested, false), (result.Verdict, result.Rejected));
        Assert.StartsWith("No table could be tested", result.Warnings[0]);
        Assert.Contains("'x1' is constant", result.Warnings[1]);
    }

    [Fact]
    public void Columns_that_cannot_be_scanned_are_named()
    {
        static string Refusal(Column x, Column y, ScanOptions? options = null) =>
            Assert.Throws<InputException>(() => Independence.Scan([x], [y], options)).Message;

        Assert.Contains("'y1' has 3 rows, but 'x1' has 2,000", Refusal(Noise, new double[3]));
        Assert.Contains("'a' is given twice", Refusal(new Column("a", Noise), new Column("a", Rising)));
        Assert.Contains("no complete rows", Refusal(new[] { 1, double.NaN }, new[] { double.NaN, 1 }));
        Assert.Contains("no rows", Refusal(Array.Empty<double>(), Array.Empty<double>()));
        var byRange = new ScanOptions { Partition = PartitionRule.Range };
        Assert.Contains("'x1' has an infinite range", Refusal(new[] { 1, double.PositiveInfinity }, new double[2], byRange));
    }

    private static double[] Noisy(int seed, Func<int, double> mean)
    {
        var random = new Random(seed * 7919);
        return RandomData.Fill(2000, row => mean(row) + RandomData.Normal(random));
    }

    private sealed class Immediate(Action<ScanProgress> report) : IProgress<ScanProgress>
    {
        public void Report(ScanProgress value) => report(value);
    }
}
