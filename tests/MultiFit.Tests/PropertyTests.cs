using MultiFit.InProcess;
using MultiFit.Plotting;
using MultiFit.Runtime;

namespace MultiFit.Tests;

public sealed class PropertyTests
{
    [Fact]
    public void Row_order_and_thread_count_change_nothing() => Seeded.Check(RandomData.Any, 40, data =>
    {
        double[][] columns = data.Columns();
        int[] order = [.. Enumerable.Range(0, data.Rows)];
        new Random(1).Shuffle(order);
        double[][] shuffled = [.. columns.Select(column => order.Select(row => column[row]).ToArray())];

        ScanResult expected = data.Scan(columns, threads: 1), actual = data.Scan(shuffled, threads: 5);

        Assert.Equal(Tables(expected), Tables(actual));
        Assert.Equal(expected.Findings.Select(finding => $"{finding}"), actual.Findings.Select(finding => $"{finding}"));
    });

    [Fact]
    public void An_increasing_transform_changes_nothing() => Seeded.Check(RandomData.Any, 40, any =>
    {
        RandomData data = any with { Partition = any.Partition == PartitionRule.Range ? PartitionRule.Rank : any.Partition };
        double[][] columns = data.Columns();
        double[][] transformed = [.. columns.Select(column =>
        {
            double[] distinct = [.. column.Where(value => !double.IsNaN(value)).Distinct().Order()];
            double Cubed(double value) => Math.Pow(Array.BinarySearch(distinct, value) - 40, 3);
            return Array.ConvertAll(column, value => double.IsNaN(value) ? value : Cubed(value));
        })];

        Assert.Equal(Tables(data.Scan(columns)), Tables(data.Scan(transformed)));
    });

    [Fact]
    public void Swapping_x_with_y_transposes_the_tables_and_keeps_every_p() => Seeded.Check(RandomData.Any, 40, data =>
    {
        Column[] columns = RandomData.Named(data.Columns());
        ScanResult straight = Independence.Scan(columns[..data.XColumns], columns[data.XColumns..], data.Options);
        ScanResult swapped = Independence.Scan(columns[data.XColumns..], columns[..data.XColumns], data.Options);

        static string Describe(TestedTable table) =>
            $"{table.Cuboid} {table.X.Name} {table.Y.Name} {table.Counts.N00} {table.Counts.N01} {table.PAdjusted.Log}";
        Assert.Equal((straight.Holistic, straight.ResolutionSpecific), (swapped.Holistic, swapped.ResolutionSpecific));
        Assert.Equal(
            straight.Tables.Select(Describe).Order(),
            swapped.Tables.Select(table =>
            {
                string[] nodes = table.Cuboid.Split('|');
                string cuboid = string.Join('|', [.. nodes[data.YColumns..], .. nodes[..data.YColumns]]);
                return $"{cuboid} {table.Y.Name} {table.X.Name} {table.Counts.N00} {table.Counts.N10} {table.PAdjusted.Log}";
            }).Order());
    });

    [Fact]
    public void Every_path_counts_as_a_naive_count_does()
    {
        int compared = 0;
        Seeded.Check(RandomData.Any, 45, data =>
        {
            double[][] columns = data.Columns();
            var naive = new NaiveMethod(columns, data.Partition);
            ScanResult[] results = ScanOnEveryPath(RandomData.Named(columns), data.XColumns, data.Options);
            foreach (TestedTable table in results[0].Tables.Where((_, i) => i < 100 || i % 23 == 0))
            {
                Assert.Equal(naive.Count(table.Cuboid, table.XColumn, table.YColumn), table.Counts);
                compared++;
            }

            Assert.All(results, result => Assert.Equal(Tables(results[0]), Tables(result)));
        });
        Assert.True(compared > 2000, $"Only {compared} tables were compared.");
    }

    [Fact]
    public void A_table_long_enough_to_be_shared_among_threads_counts_as_a_naive_count_does()
    {
        // Whole numbers in a shuffled order: a value's rank is the value.
        const int Rows = 1 << 20;
        double[] x = RandomData.Fill(Rows, row => row), y = RandomData.Fill(Rows, row => row);
        var random = new Random(3);
        random.Shuffle(x);
        random.Shuffle(y);

        var options = new ScanOptions { ExhaustiveResolution = 2, MaxResolution = 2, Threads = 3 };
        foreach (ScanResult result in ScanOnEveryPath(RandomData.Named([x, y]), 1, options))
        {
            Assert.Equal(17, result.Tested);
            TestedTable table = result.Tables.Single(each => each.Cuboid == "H|L");
            long[] cells = new long[4];
            foreach (int row in Enumerable.Range(0, Rows).Where(row => x[row] >= Rows / 2 && y[row] < Rows / 2))
                cells[(x[row] >= Rows / 4 * 3 ? 2 : 0) + (y[row] >= Rows / 4 ? 1 : 0)]++;
            Assert.Equal(new TableCounts(cells[0], cells[1], cells[2], cells[3]), table.Counts);
        }
    }

    [Fact]
    public void A_cuboid_holds_one_half_of_each_table_that_chose_it() => Seeded.Check(RandomData.Any, 30, data =>
    {
        foreach (TestedTable table in data.Scan(data.Columns()).Tables.Where(table => table.Resolution > 0).Take(500))
        {
            IReadOnlyList<TestedTable> parents = table.FindParents();
            Assert.NotEmpty(parents);
            foreach (TestedTable parent in parents)
            {
                string[] own = table.Cuboid.Split('|'), above = parent.Cuboid.Split('|');
                int halved = Enumerable.Range(0, own.Length).Single(column => own[column] != above[column]);
                TableCounts counts = parent.Counts;
                (long low, long high) = halved == parent.XColumn ? (counts.XLow, counts.XHigh) : (counts.YLow, counts.YHigh);
                Assert.Contains(halved, new[] { parent.XColumn, parent.YColumn });
                Assert.Equal(own[halved][^1] == 'H' ? high : low, table.Counts.Total);
            }
        }
    });

    [Fact]
    public void A_findings_limits_and_cuts_pick_out_the_rows_of_its_table() => Seeded.Check(RandomData.Any, 30, data =>
    {
        double[][] columns = data.Columns();
        Column[] named = RandomData.Named(columns);
        using var engine = InProcessEngine.Of(named[..data.XColumns], named[data.XColumns..], null, new Workers(1, default));
        ScanResult result = Scanner.Run(engine, data.Options, null, default)[0];
        TestedTable[] found = [.. result.Findings.Select(finding => finding.Table)];
        IReadOnlyList<FindingPoints> points = FindingPoints.Draw(engine, found, _ => data.Rows, default);

        static bool Above(double value, Cut cut) => cut.ValueIsHigh ? value >= cut.Value : value > cut.Value;
        foreach ((Finding finding, FindingPoints drawn) in result.Findings.Zip(points))
        {
            int[] inside = [.. RandomData.CompleteRows(columns).Where(row => finding.Limits.All(limits =>
            {
                double value = columns[int.Parse(limits.Column.Name[1..])][row];
                return (limits.Low is not { } low || Above(value, low)) && (limits.High is not { } high || !Above(value, high));
            }))];
            TestedTable table = finding.Table;
            Assert.Equal(table.Counts.Total, inside.Length);
            double[] x = columns[table.XColumn], y = columns[table.YColumn];
            Assert.Equal(table.Counts.N11, inside.Count(row => Above(x[row], finding.XCut) && Above(y[row], finding.YCut)));
            Assert.Equal(inside.Length, drawn.InCuboid.Rows.Count);
            Assert.Equal((drawn.InSlice.Total, drawn.Rest.Total), (drawn.InSlice.Rows.Count, drawn.Rest.Rows.Count));
        }
    });

    internal static string[] Tables(ScanResult result) =>
        [.. result.Tables.Select(table => $"{table.Cuboid} {table.Pair} {Cells(table.Counts)} {table.PAdjusted.Log}")];

    private static string Cells(TableCounts table) => $"{table.N00} {table.N01} {table.N10} {table.N11}";

    private static ScanResult[] ScanOnEveryPath(Column[] columns, int xColumns, ScanOptions options) =>
        [.. Enum.GetValues<CountingPath>().Where(path => path <= BitKernels.Widest).Select(path =>
        {
            var workers = new Workers(options.Threads, default);
            using var engine = InProcessEngine.Of(columns[..xColumns], columns[xColumns..], null, workers);
            engine.Path = path;
            return Scanner.Run(engine, options, null, default)[0];
        })];
}
