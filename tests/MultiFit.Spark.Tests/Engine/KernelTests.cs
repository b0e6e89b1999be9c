using System.Runtime.InteropServices;
using MultiFit.Engine;
using MultiFit.Folds;
using MultiFit.Pairs;
using MultiFit.Runtime;
using MultiFit.Snapshots;
using MultiFit.Spark.Engine;
using MultiFit.Spark.Kernels;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Tests;

/// <summary>The kernels against the in-process engine, with the stand-in's rows dealt to tasks in this process.</summary>
public sealed class KernelTests : IDisposable
{
    private static readonly FoldLimits Tight = new() { Counts = 4_000, Grids = 2, Buckets = 8, ListedValues = 300 };

    private readonly ScratchFolder folder = new();
    private readonly TaskSession session = new();

    public void Dispose()
    {
        session.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(PartitionRule.Rank, Search.Paper, false)]
    [InlineData(PartitionRule.Rank, Search.Paper, true)]
    [InlineData(PartitionRule.Ecdf, Search.Paper, true)]
    [InlineData(PartitionRule.Range, Search.Paper, false)]
    [InlineData(PartitionRule.Rank, Search.Broad, false)]
    public void A_deep_scan_is_the_in_process_one(PartitionRule rule, Search search, bool tight)
    {
        var options = new ScanOptions { Partition = rule, Search = search };
        AssertAgree(Request(), options, new SparkTuning { Folds = tight ? Tight : new() });

        Assert.Equal(["histogram", "cuts"], session.Kernels.Take(2));
        Assert.Contains("grids", session.Kernels);
    }

    [Fact]
    public void A_cohort_takes_one_pass_and_a_sample_too_large_for_a_task_takes_the_ordinary_way()
    {
        TableRequest request = Request() with { By = "k" };
        var options = new ScanOptions { MaxCohortTables = 3_000, Threshold = 0.05 };
        AssertAgree(request, options, new SparkTuning());
        Assert.Equal(["whole samples"], session.Kernels);

        session.Kernels.Clear();
        AssertAgree(request, options, new SparkTuning { ValuesOfWholeSample = 2_500 });
        Assert.Equal(["whole samples", "histogram"], session.Kernels.Take(2));
        Assert.Contains("WHERE s IN (0)", session.LastQuery);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_rows_still_in_play_are_fetched_once_they_are_few_unless_no_row_may_leave(bool noPoints)
    {
        // y follows x only where both are in their top sixteenths.
        static string Row(double x, double y) => $"{x:R},{(x > 0.94 && y > 0.94 ? x : y):R}";
        var random = new Random(3);
        IEnumerable<string> lines = Enumerable.Range(0, 12_000).Select(_ => Row(random.NextDouble(), random.NextDouble()));
        TableRequest request = Engines.Request(folder.Write("corner.csv", $"x,y\n{string.Join('\n', lines)}"));
        var options = new ScanOptions { ExhaustiveResolution = 8, Threshold = 1e-4 };
        AssertAgree(request, options, new SparkTuning { Folds = new() { Counts = 1_000 } }, new() { NoPoints = noPoints });

        int fetch = session.Kernels.FindIndex(name => name.StartsWith("rows in play", StringComparison.Ordinal));
        Assert.Equal(noPoints, fetch < 0);
        int lastCounts = session.Kernels.FindLastIndex(name => name.StartsWith("counts", StringComparison.Ordinal));
        Assert.Equal(noPoints, lastCounts > fetch);
    }

    [Fact]
    public void Pairs_with_gaps_and_labels_are_the_in_process_ones_in_three_passes()
    {
        var request = new TableRequest { Inputs = Request().Inputs, Pairs = new([], null) };
        static IEnumerable<string> Pairs(TableEngine engine) => PairSearch.Run(engine, new(), null, default).Pairs
            .Select(pair => $"{pair.X.Name} {pair.Y.Name} {pair.P.Log:R} {string.Join(' ', pair.Grid!.Cells)}");
        using TableEngine engine = Open(request, new SparkTuning(), new());

        Assert.Equal(Pairs(Engines.InProcess(request)), Pairs(engine));
        Assert.Equal(["histogram", "cuts", "grids"], session.Kernels);
    }

    [Fact]
    public void Auto_takes_SQL_while_a_narrow_scan_is_shallow_and_for_good_once_a_task_fails()
    {
        List<string> notes = [];
        var auto = new PlanRequest { Kernel = SparkKernel.Auto, Note = notes.Add };
        AssertAgree(Request(), new ScanOptions { MaxResolution = 2, Alpha = 1e-300 }, new SparkTuning(), auto);
        Assert.Empty(session.Kernels);

        session.Meddle = (name, buffers) => name == "cuts" ? throw SparkErrors.Refusal("no such program") : buffers;
        AssertAgree(Request(), new ScanOptions { MaxResolution = 5 }, new SparkTuning(), auto);
        Assert.Equal(["histogram", "cuts"], session.Kernels);
        Assert.EndsWith("no such program", Assert.Single(notes));
    }

    [Fact]
    public void Auto_takes_the_kernels_from_the_start_where_the_first_rows_show_a_dependence()
    {
        var auto = new PlanRequest { Kernel = SparkKernel.Auto };
        AssertAgree(Request(), new ScanOptions { MaxResolution = 3 }, new SparkTuning { RowsWorthAPilot = 0 }, auto);

        Assert.Contains("counts from resolution 0", session.Kernels);
    }

    [Fact]
    public void Where_no_row_may_leave_none_is_fetched_to_plan_the_passes()
    {
        var plan = new PlanRequest { Kernel = SparkKernel.Auto, NoPoints = true };
        AssertAgree(Request(), new ScanOptions { MaxResolution = 3 }, new SparkTuning { RowsWorthAPilot = 0 }, plan);

        Assert.False(session.Statements.Sent(": some rows */"));
        Assert.Single(session.Statements.Log.Single(statement => statement.Sql.Contains(": draw */")).Rows);
    }

    [Theory]
    [InlineData("histogram")]
    [InlineData("cuts")]
    [InlineData("counts from resolution 0")]
    [InlineData("grids")]
    public void A_result_that_lacks_its_end_gives_no_answer(string pass)
    {
        session.Meddle = (name, buffers) => name != pass ? buffers
            : pass == "cuts" ? buffers[..^1]
            : buffers.ConvertAll(column => column[..^sizeof(long)]);

        var error = Assert.Throws<EngineException>(() => AssertAgree(Request(), new ScanOptions(), new SparkTuning()));
        Assert.Contains("cut short", error.Message);
    }

    private static List<string> Answers(TableEngine engine, ScanOptions options)
    {
        IReadOnlyList<ScanResult> results = Scanner.RunWithDetails(engine, options, default, null, default);
        return
        [
            .. results.SelectMany(result => result.Tables).Select(table => $"{table.Cuboid} {table.Counts}"),
            .. results.SelectMany(result => result.Pairs).Select(pair => $"{pair.Strength:R} {pair.Trend:R}"),
            .. engine.FindTies(ColumnSnapshots.Quantiles(engine, results.Count), default).Select(tie => $"{tie.Stop}"),
            .. results.SelectMany(result => result.Findings).Select(finding => finding.ToString()),
        ];
    }

    // A trend, a column of ties and zeros of both signs, one of far-apart clusters, and gaps. Sample 0 has half the rows.
    private TableRequest Request()
    {
        var random = new Random(1);
        string Row(int i)
        {
            double x = random.NextDouble(), y = x + (random.NextDouble() / 4);
            double tied = Math.Round(6 * (y - random.NextDouble())), clustered = (random.Next(3) * 1e9) + x + random.NextDouble();
            return $"{(i % 2 == 0 ? "a" : $"b{random.Next(3)}")},{x:R},{(i % 97 == 0 ? "" : $"{tied:R}")},{y:R},{clustered:R}";
        }

        string text = $"k,x1,x2,y1,y2\n{string.Join('\n', Enumerable.Range(0, 2_000).Select(Row))}";
        return Engines.Request(folder.Write("table.csv", text), "x*", "y*");
    }

    private TableEngine Open(TableRequest request, SparkTuning tuning, PlanRequest plan)
    {
        plan = plan with { Plan = SparkPlan.Distributed, Kernel = plan.Kernel ?? SparkKernel.Native };
        return SparkTable.Resolve(session, request, default, tuning, plan).Load(null, default);
    }

    private void AssertAgree(TableRequest request, ScanOptions options, SparkTuning tuning, PlanRequest? plan = null)
    {
        using TableEngine engine = Open(request, tuning, plan ?? new());
        Assert.Equal(Answers(Engines.InProcess(request), options), Answers(engine, options));
    }

    /// <summary>Does what the Python client and Spark do: deals the rows to three tasks, and merges what they answer.</summary>
    private sealed class TaskSession : IStreamingSession
    {
        private const string BySample = "\nCLUSTER BY s";
        private const int Tasks = 3, RowsPerBatch = 300;

        public Recorder Statements { get; } = new();

        public bool DetectsCutResults => false;

        public bool CanFetch => false;

        public bool CanRunKernels => true;

        public List<string> Kernels { get; } = [];

        public string LastQuery { get; private set; } = "";

        public Func<string, List<byte[]>, List<byte[]>> Meddle { get; set; } = (_, buffers) => buffers;

        public IReadOnlyList<object?[]> Run(string text, CancellationToken cancellation) => Statements.Run(text, cancellation);

        public void Fetch(string text, ColumnReceiver receive, CancellationToken cancellation) =>
            throw new NotSupportedException();

        public IReadOnlyList<byte[]> RunKernel(KernelCall call, CancellationToken cancellation)
        {
            Kernels.Add(PassLabel.Of(call.Sql).Split(": ")[1].Replace(", native", ""));
            LastQuery = call.Sql;
            bool bySample = call.Sql.EndsWith(BySample, StringComparison.Ordinal);
            IReadOnlyList<object?[]> rows = Run(call.Sql.Replace(BySample, "\nORDER BY s"), cancellation);
            var tasks = rows.Index().GroupBy(row => (bySample ? (long)row.Item[0]! : row.Index / 7) % Tasks, row => row.Item);
            List<byte[]>[] answers = [.. tasks.Select(own => Answer(call, own))];
            return Meddle(Kernels[^1], call.SummedColumns == 0 ? [.. answers.SelectMany(own => own)] : Sum(answers));
        }

        public void Dispose() => Statements.Dispose();

        private static List<byte[]> Answer(KernelCall call, IEnumerable<object?[]> rows)
        {
            byte[] input = BinaryFormat.Bytes(writer =>
            {
                writer.WriteArray<byte>(call.Request);
                foreach (object?[][] batch in rows.Chunk(RowsPerBatch))
                {
                    writer.Write(batch.Length);
                    foreach (object? cell in batch[0].SelectMany((_, column) => batch.Select(row => row[column])))
                        writer.Write(cell is long s ? BitConverter.GetBytes((int)s) : BitConverter.GetBytes((double)cell!));
                }

                writer.Write(0);
            });
            return [.. KernelRequest.Answer(new MemoryStream(input), new Workers(2, default))];
        }

        private static List<byte[]> Sum(List<byte[]>[] answers)
        {
            static IEnumerable<long[]> RowsOf(List<byte[]> columns) => Enumerable.Range(0, columns[0].Length / sizeof(long))
                .Select(row => columns.Select(column => BitConverter.ToInt64(column, row * sizeof(long))).ToArray());
            IGrouping<long, long[]>[] groups = [.. answers.SelectMany(RowsOf).GroupBy(row => row[0])];
            long[] Column(int i) => Array.ConvertAll(groups, same => i == 0 ? same.Key : same.Sum(row => row[i]));
            return [.. answers[0].Select((_, i) => MemoryMarshal.AsBytes(Column(i).AsSpan()).ToArray())];
        }
    }
}
