using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using MultiFit.Commands.Simulation.Scenarios;
using MultiFit.Report.Data;
using MultiFit.Report.Text;

namespace MultiFit.Report.Tests;

public class ReportFileTests
{
    private const int ThreeMegabytes = 3_000_000;

    [Fact]
    public void The_same_scan_gives_the_same_file_on_any_number_of_threads()
    {
        Example example = Example.Of("local", rows: 20_000) with { Options = new ScanOptions { MaxResolution = 5, Threads = 1 } };
        Assert.Equal(example.Html(), (example with { Options = example.Options with { Threads = 4 } }).Html());
    }

    [Fact]
    public void Plotted_rows_are_the_datas_own_and_the_red_ones_make_the_findings_table()
    {
        Example example = Example.Of("mixed-sine");
        var plotted = Example.DataOf(example.Html()).GetProperty("findings").EnumerateArray()
            .Where(each => each.TryGetProperty("points", out _)).ToList();
        Assert.NotEmpty(plotted);
        foreach (JsonElement finding in plotted)
        {
            Column x = example.X.Single(column => column.Info.Name == finding.GetProperty("x").GetString());
            Assert.Equal(x.Values.ToArray().Zip(example.Y[0].Values.ToArray()).Order(),
                Enumerable.Range(0, 3).SelectMany(kind => PointsOf(finding, kind)).Order());

            double xCut = finding.GetProperty("xAxis").GetProperty("cut").GetDouble(),
                yCut = finding.GetProperty("yAxis").GetProperty("cut").GetDouble();
            int CellOf((double X, double Y) row) => (row.X >= xCut ? 2 : 0) + (row.Y >= yCut ? 1 : 0);
            Assert.Equal(
                finding.GetProperty("counts").EnumerateArray().Select(count => count.GetInt32()),
                Enumerable.Range(0, 4).Select(cell => PointsOf(finding, 0).Count(row => CellOf(row) == cell)));
        }
    }

    [Theory]
    [InlineData("mixed-sine", 1)]
    [InlineData("cohort", 3)]
    public void Without_points_the_only_values_in_the_file_are_cuts(string scenario, int samples)
    {
        Example example = Example.Of(scenario, rows: 800 * samples, samples);
        List<ScanResult> results =
            samples == 1 ? [example.Scan()] : [.. example.ScanCohort().Samples.Select(sample => sample.Result)];
        string html = Example.Written(stream =>
        {
            if (samples == 1)
                HtmlReport.Write(stream, results[0]);
            else
                HtmlReport.Write(stream, example.ScanCohort());
        });

        Assert.Contains("This file holds no individual rows.", html);
        List<JsonElement> findings = [.. Example.DataOf(html).GetProperty("findings").EnumerateArray()];
        Assert.NotEmpty(findings);
        Assert.All(findings, finding => Assert.False(finding.TryGetProperty("points", out _)));
        HashSet<double> cuts =
            [.. results.SelectMany(result => result.Scan.Cuts).SelectMany(column => column.InOrderMade).Select(cut => cut.Edge)];
        var others = example.X.Concat(example.Y).SelectMany(column => column.Values.ToArray())
            .Where(value => !cuts.Contains(value) && !double.IsInteger(10 * value));
        Assert.Empty(NumbersIn(Example.DataOf(html).GetProperty("findings")).Intersect(others));
    }

    [Fact]
    public void Other_rows_than_those_scanned_are_refused()
    {
        Example example = Example.Of("circle"), other = Example.Of("circle", seed: 2), longer = Example.Of("circle", rows: 301);
        foreach (Example wrong in new[] { other, longer, example with { X = example.X[..1] } })
            Assert.Contains("not the rows that were scanned",
                Assert.Throws<InputException>(() => HtmlReport.Write(Stream.Null, example.Scan(), wrong.X, wrong.Y)).Message);
    }

    [Fact]
    public void The_engines_warnings_and_the_source_are_at_the_top_as_text()
    {
        ScanResult result = Example.Of("circle").Scan();
        string html = Example.Written(stream => HtmlReport.Write(stream, result, ListedFindings.Of(result), new ReportContext
        {
            Warnings = ["Channel <i> spills over."],
            Source = "</title><i>.csv",
            Settings = [("Where", "a <i> 1")],
        }));
        Assert.Contains("Channel &lt;i&gt; spills over.", html);
        Assert.Contains("<dd>a &lt;i&gt; 1</dd>", html);
        Assert.DoesNotContain("<i>", html);
    }

    [Fact]
    public void Fifty_by_fifty_dependent_columns_with_long_names_fit_with_every_cell()
    {
        double[][] columns = new SimulatedTable(Scenario.Independent(50, 50), 4000).ToColumns();
        double[] PlusFirst(double[] values) => [.. values.Zip(columns[0], (own, shared) => own + shared)];
        Column[] all = [.. columns.Select((values, i) => new Column($"{new string('測', 1100)}{i}", PlusFirst(values)))];
        string html = (new Example(all[..50], all[50..]) { Options = new ScanOptions { MaxResolution = 0 } }).Html();
        Assert.InRange(Encoding.UTF8.GetByteCount(html), 0, ThreeMegabytes);
        Assert.Equal(2500, Example.DataOf(html).GetProperty("scan").GetProperty("cells").GetArrayLength());
    }

    [Fact]
    public void Of_hundreds_of_columns_the_heat_map_keeps_the_dependent_ones()
    {
        var table = new SimulatedTable(Scenario.Independent(200, 150), 100);
        Example example = Example.Of(table) with { Options = new ScanOptions { MaxResolution = 0 } };
        example.Y[140] = new Column("copy", example.X[190].Values);
        JsonElement scan = Example.DataOf(example.Html()).GetProperty("scan");
        Assert.Equal(3600, scan.GetProperty("cells").GetArrayLength());
        Assert.Contains("x191", scan.GetProperty("xNames").EnumerateArray().Select(name => name.GetString()));
        Assert.Contains("copy", scan.GetProperty("yNames").EnumerateArray().Select(name => name.GetString()));
    }

    [Fact]
    public void Thousands_of_samples_with_long_keys_fit()
    {
        // Enough of the samples are dependent to fill the list of findings. Each of those costs far more than the others.
        const int Samples = 3000, Dependent = 200, Rows = 50;
        double[][] columns = new SimulatedTable(Scenario.Independent(2, 2), Samples * Rows).ToColumns();
        Array.Copy(columns[0], columns[2], Dependent * Rows);
        var example = new Example([columns[0], columns[1]], [columns[2], columns[3]]);
        string[] keys = [.. Enumerable.Range(0, Samples).Select(sample => $"{new string('é', 200)}{sample}")];
        string[] keyOfRow = [.. Enumerable.Range(0, Samples * Rows).Select(row => keys[row / Rows])];
        string html = (example with { Keys = keyOfRow, Options = new ScanOptions { Alpha = 0.001 } }).Html();
        Assert.InRange(Encoding.UTF8.GetByteCount(html), 0, ThreeMegabytes);
        Assert.Equal(Samples, Example.DataOf(html).GetProperty("cohort").GetProperty("sampleCount").GetInt32());
    }

    [Fact]
    public void Many_rows_fit_and_each_kind_is_counted_in_full()
    {
        Example example = Example.Of("spread-sine", rows: 80_000) with { Options = new ScanOptions { MaxResolution = 4 } };
        string html = example.Html();
        Assert.InRange(Encoding.UTF8.GetByteCount(html), 0, ThreeMegabytes);
        JsonElement first = Example.DataOf(html).GetProperty("findings")[0];
        Assert.Equal(80_000, first.GetProperty("points").EnumerateArray().Sum(kind => kind.GetProperty("total").GetInt32()));
        Assert.InRange(Enumerable.Range(0, 3).Sum(kind => PointsOf(first, kind).Count()), 6000, 12_000);
    }

    private static IEnumerable<(double X, double Y)> PointsOf(JsonElement finding, int kind) => MemoryMarshal
        .Cast<byte, double>(finding.GetProperty("points")[kind].GetProperty("values").GetBytesFromBase64()).ToArray()
        .Chunk(2).Select(row => (row[0], row[1]));

    private static IEnumerable<double> NumbersIn(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Number => [element.GetDouble()],
        JsonValueKind.Array => element.EnumerateArray().SelectMany(NumbersIn),
        JsonValueKind.Object => element.EnumerateObject().SelectMany(field => NumbersIn(field.Value)),
        _ => [],
    };
}
