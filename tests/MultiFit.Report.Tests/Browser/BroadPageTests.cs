namespace MultiFit.Report.Tests;

[Collection<InChromium>]
public class BroadPageTests(Chromium chromium)
{
    private static readonly ScanOptions Broad = new() { Search = Search.Broad, ExhaustiveResolution = 3 };

    // Dots are drawn by one path, in which each starts with an absolute move.
    private const string DotsInShadedCells = """
        card => {
          const cells = [...card.querySelectorAll(".bands rect")].map((cell) => cell.getBBox());
          const dots = [...card.querySelector("path.cuboid").getAttribute("d").matchAll(/M([\d.]+) ([\d.]+)/g)];
          const holds = (cell, x, y) => x >= cell.x && x <= cell.x + cell.width && y >= cell.y && y <= cell.y + cell.height;
          return [cells.length, dots.length, dots.filter(([, x, y]) => cells.some((cell) => holds(cell, +x, +y))).length];
        }
        """;

    [Theory]
    [InlineData("u", 3, "in its outer quarters")]
    [InlineData("falling", 32, "y falls with x (a trend)")]
    public async Task The_shaded_cells_hold_the_rows_that_the_finding_counts(string shape, int cells, string words)
    {
        (double, double) Row(double u, double v) => (u, shape == "u" ? Math.Abs(u - 0.5) + (0.7 * v) : v - (0.4 * u));
        Example example = Example.Pair(new("x"), new("y"), 1000, Row) with { Options = Broad };
        TableCounts counts = example.Scan().Findings[0].Table.Counts;
        await using OpenReport report = await chromium.Open(example.Html());

        int[] drawn = await report["#finding-1"].EvaluateAsync<int[]>(DotsInShadedCells);

        Assert.Contains(words, (await report.Texts("#finding-1 .sentence"))[0]);
        Assert.Equal((cells, 1000), (drawn[0], drawn[1]));
        Assert.Equal(counts.N01 + counts.N10, drawn[2], tolerance: 5.0);
    }

    [Fact]
    public async Task A_pattern_of_many_columns_is_plotted_in_one_band_of_the_others_and_listed_for_each_pair()
    {
        Example example = Example.Of("cancelling", rows: 2000) with { Options = Broad };
        await using OpenReport report = await chromium.Open(example.Html());

        int[] drawn = await report["#finding-1"].EvaluateAsync<int[]>(DotsInShadedCells);

        Assert.InRange(drawn[1], 200, 300);
        Assert.InRange(drawn[2], 0.9 * drawn[1], drawn[1]);
        Assert.Contains("Red rows are those where x2 < ", (await report.Texts("#finding-1 figcaption"))[0]);
        await report.Press("#pairs", "x4 × y1");
        Assert.True(await report["#finding-1"].IsVisibleAsync());
    }
}
