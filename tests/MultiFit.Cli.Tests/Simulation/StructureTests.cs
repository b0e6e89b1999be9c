namespace MultiFit.Cli.Tests;

/// <summary>The paper's two examples of learning where the dependence is.</summary>
public class StructureTests
{
    public static TheoryData<int> Seeds { get; } = [1, 2, 3, 4, 5];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_rotated_circle_is_found_in_its_three_columns_and_each_quarter_bends_the_right_way(int seed)
    {
        ScanResult result = ScenarioScan.Of("rotated-circle", seed);
        IEnumerable<PairSummary> dependent = result.Pairs.Where(pair => pair.Dependent);
        Assert.Equal(["x2 y3", "x3 y3"], dependent.Select(pair => $"{pair.X.Name} {pair.Y.Name}").Order());

        // The circle is in y3 and x3 − x2. So a quarter is a half of y3 and a half of one X column, and it shows along the other.
        List<Finding> quarters = [.. result.Findings.Where(each => each.Table.Resolution == 2 && each.Limits.Count == 2)];
        Assert.NotEmpty(quarters);
        Assert.All(quarters, finding =>
        {
            Assert.Equal([finding.Table.X.Name == "x2" ? "x3" : "x2", "y3"], finding.Limits.Select(limits => limits.Column.Name));
            Assert.Equal((finding.Limits[0].Path == "H") == (finding.Limits[1].Path == "H"), finding.Table.Counts.Rises);
            Assert.All(finding.Limits, limits => Assert.InRange((limits.Low ?? limits.High)!.Value.Value, -0.25, 0.25));
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_mixed_sine_shows_the_slow_wave_where_x2_is_high_and_the_fast_one_in_narrow_strips_where_it_is_low(int seed)
    {
        ScanResult result = ScenarioScan.Of("mixed-sine", seed);
        Assert.Equal("x1", result.Findings[0].Table.X.Name);
        List<Finding> alongX1 =
            [.. result.Tables.Where(table => table.IsReported && table.X.Name == "x1").Select(table => table.Describe())];
        List<Finding> slow = alongX1.FindAll(finding => PathOf(finding, "x2")[0] == 'H' && PathOf(finding, "y1") == "*");
        List<Finding> fast = alongX1.FindAll(finding => PathOf(finding, "x2")[0] == 'L' && PathOf(finding, "y1") == "*");

        Assert.Contains(slow, finding => PathOf(finding, "x1").Length == 1);
        Assert.InRange(PathOf(fast.MinBy(finding => finding.Table.P.Log)!, "x1").Length, 2, 4);
        Assert.All(slow, finding => Assert.Equal(WaveRises(10, finding), finding.Table.Counts.Rises));
        Assert.All(fast, finding => Assert.Equal(WaveRises(40, finding), finding.Table.Counts.Rises));
    }

    private static string PathOf(Finding finding, string column) =>
        finding.Limits.FirstOrDefault(limits => limits.Column.Name == column)?.Path ?? "*";

    // Whether sin(frequency·x1) is above the finding's cut of y1 more often in the upper half of its strip than in the lower.
    private static bool WaveRises(double frequency, Finding finding)
    {
        ColumnLimits? strip = finding.Limits.FirstOrDefault(limits => limits.Column.Name == "x1");
        int Above(double from, double to) =>
            Enumerable.Range(0, 1000)
                .Count(step => Math.Sin(frequency * double.Lerp(from, to, step / 1000.0)) >= finding.YCut.Value);
        return Above(finding.XCut.Value, strip?.High?.Value ?? 1) > Above(strip?.Low?.Value ?? 0, finding.XCut.Value);
    }
}
