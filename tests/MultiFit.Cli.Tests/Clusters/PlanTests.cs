using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MultiFit.Spark.Engine;
using MultiFit.Spark.Sessions;

namespace MultiFit.Cli.Tests;

/// <summary>Which plan a scan takes, and that the plan changes nothing else.</summary>
public sealed partial class PlanTests : IDisposable
{
    private const string Untidy = """
        i * 37 % 101 AS x, CASE WHEN i % 19 > 0 THEN i * 37 % 101 + i * 13 % 47 END AS y, 'c' || i % 3 AS c,
        CASE WHEN i % 19 = 0 THEN 'no complete row' WHEN i % 7 > 0 THEN 's' || i % 2 END AS k
        """;

    private readonly ScratchFolder folder = new();
    private readonly Recorder recorder = new();

    public void Dispose()
    {
        recorder.Dispose();
        folder.Dispose();
    }

    // 120 rows × 2 are 1,920 bytes.
    [Theory]
    [InlineData("", "driver", "120 rows × 2 take 1.92 kB, within --driver-budget (at least 56 MB)")]
    [InlineData("--driver-budget 1920B", "driver", "within --driver-budget (1.92 kB)")]
    [InlineData("--driver-budget 1919B", "distributed", "more than --driver-budget")]
    [InlineData("--no-points", "distributed", "--no-points")]
    [InlineData("--plan driver --no-points --driver-budget 0", "driver", null)]
    [InlineData("--plan distributed", "distributed", null)]
    [InlineData("--quiet", "driver", null)]
    public void Auto_fetches_the_rows_that_fit_and_says_so(string flags, string plan, string? reason)
    {
        Cli run = Scan(Small(), flags).Succeeded();
        Assert.Equal(plan, PlanOf(run));
        Assert.Equal(plan == "driver", recorder.Passes.SequenceEqual(["census", "fetch"]));
        Assert.Equal(plan == "distributed", recorder.Passes.Contains("counts") && !recorder.Passes.Contains("fetch"));
        Assert.Equal(reason is not null, run.Error.Contains($"plan: {plan} ("));
        Assert.Contains(reason ?? "", run.Error);
        Assert.Equal(plan == "distributed", run.Error.Contains("; expect about 4 more passes over the table"));
        Assert.False(recorder.Sent("AS returned"));
        Assert.Empty(recorder.Views);
    }

    [Fact]
    public void A_session_that_only_runs_text_fetches_a_small_table_and_has_its_results_counted()
    {
        string file = Simulated.Parquet(folder["a.parquet"], Untidy, 300);
        string[] scan = ["scan", file, "--x", "x", "--y", "y", "--by", "k", "--max-resolution", "1", "--json"];
        using var plain = new DuckSession(Repository.Root);
        Cli fetched = Cli.On(plain, scan).Succeeded();
        Assert.Equal("driver", PlanOf(fetched));
        Assert.Contains("within --driver-budget (32 MB)", fetched.Error);

        Assert.Equal(WithoutRun(fetched), WithoutRun(Cli.On(recorder, [.. scan, "--plan", "distributed"]).Succeeded()));
        Assert.Contains("AS returned", recorder.Log.First(statement => Recorder.IsCounts(statement.Sql)).Sql);
    }

    [Fact]
    public void Each_pass_is_labelled_with_its_number_and_purpose()
    {
        Cli.On(recorder, ["scan", Small(), "--x", "x", "--y", "y", "--max-resolution", "0"]).Succeeded();
        IEnumerable<string> labels = recorder.Log.Select(each => PassLabel.Of(each.Sql)).Where(label => label != "multifit");
        Assert.Equal("multifit pass 1: census", labels.First());
        Assert.Contains("multifit pass 5: counts at resolution 0", labels);
    }

    [Theory]
    [InlineData("<undefined>", "<undefined>", 1 << 27)]
    [InlineData(null, null, 512e6)]
    [InlineData("16g", "<undefined>", 0.9 * (1 << 30))]
    [InlineData("8192m", "4GB", 1L << 30)]
    [InlineData("16g", "2000000", 1.8e6)]
    [InlineData("16g", "0", 2L << 30)]
    public void The_default_budget_keeps_within_Sparks_heap_and_result_limit(string? heap, string? limit, double bytes) =>
        Assert.Equal(bytes, DefaultBudget.OfSpark(heap, limit));

    [Theory]
    [InlineData(300, "--by k")]
    [InlineData(6_000, "")]
    public void The_result_and_the_report_are_the_same_under_either_plan(int rows, string by)
    {
        string file = Simulated.Parquet(folder["a.parquet"], Untidy, rows);
        (string Result, string Report) Under(string plan)
        {
            string report = folder[$"{plan}.html"];
            Cli run = Scan(file, $"--plan {plan} --x c --categorical c --report {report} {by}").Succeeded();
            return (WithoutRun(run), Drawn().Matches(File.ReadAllText(report)).Aggregate("", (all, one) => all + one.Value));
        }

        (string Result, string Report) driver = Under("driver");
        Assert.Equal(rows > 300, recorder.Passes.Contains("points"));
        Assert.NotEmpty(driver.Report);
        Assert.Equal(driver, Under("distributed"));
        string[] local = ["scan", file, "--x", "x,c", "--y", "y", "--categorical", "c", "--max-resolution", "2", "--json"];
        Assert.Equal(driver.Result, WithoutRun(Cli.Run([.. local, .. Words(by)]).Succeeded()));
    }

    [Theory]
    [InlineData("driver", "distributed")]
    [InlineData("distributed", "driver")]
    public void A_checkpoint_resumes_under_the_other_plan_but_not_on_other_data(string first, string second)
    {
        string file = Simulated.Parquet(folder["a.parquet"], Untidy, 900);
        string flags = $"--by k --checkpoint {folder["saved"]} --plan";
        Cli whole = Scan(file, $"{flags} {first}").Succeeded();
        File.Delete(folder["saved/resolution-02.bin"]);

        Cli resumed = Scan(file, $"{flags} {second}").Succeeded();
        Assert.Contains("resuming from the checkpoint, which holds 2 resolutions", resumed.Error);
        Assert.Equal(WithoutRun(whole), WithoutRun(resumed));

        Simulated.Parquet(file, Untidy.Replace("i * 13", "i * 14"), 900);
        Assert.Contains("is of other data", Scan(file, $"{flags} {second}").Error);
    }

    [Theory]
    [InlineData("", "fewer")]
    [InlineData("", "more")]
    [InlineData("", "null")]
    [InlineData("--by k", "fewer")]
    [InlineData("--by k", "more")]
    [InlineData("--by k", "stranger")]
    public void Fetched_rows_that_are_not_the_censuss_are_an_error(string by, string fault)
    {
        recorder.After = (sql, rows) => !Recorder.IsFetch(sql) ? rows : fault switch
        {
            "fewer" => [.. rows.Skip(1)],
            "more" => [.. rows, rows[0]],
            "null" => [.. rows.Skip(1), [null, 1.0]],
            _ => [.. rows.Skip(1), [9L, 1.0, 1.0]],
        };
        Cli run = Scan(Simulated.Parquet(folder["a.parquet"], Untidy), by);
        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains("The table changed during the scan, or a result was cut short", run.Error);
        Assert.Empty(recorder.Views);
    }

    [Fact]
    public void Auto_goes_on_distributed_if_Spark_refuses_to_send_the_rows()
    {
        const string TooLarge = "Total size of serialized results is bigger than spark.driver.maxResultSize";
        recorder.Before = sql => Recorder.IsFetch(sql) ? throw new InvalidOperationException(TooLarge) : sql;
        Cli run = Scan(Small(), "").Succeeded();
        Assert.Equal("distributed", PlanOf(run));
        Assert.Contains(TooLarge, run.Error);
        Assert.Equal(1, Scan(Small(), "--plan driver").ExitCode);
    }

    [Fact]
    public void Rows_that_this_machine_cannot_hold_are_not_fetched()
    {
        SparkPlan? Taken(SparkPlan asked)
        {
            var plan = new PlanRequest(asked) { Memory = 2000 };
            using var table = SparkTable.Resolve(new FetchingSession(recorder), Engines.Request(Small()), default, plan: plan);
            table.Load(null, default).Dispose();
            return table.Chosen?.Plan;
        }

        Assert.Equal(SparkPlan.Distributed, Taken(SparkPlan.Auto));
        Assert.Contains("2 kB of memory", Assert.Throws<InputException>(() => Taken(SparkPlan.Driver)).Message);
    }

    [Theory]
    [InlineData("", "distributed")]
    [InlineData("--driver-budget 1GB", "driver")]
    public void A_job_file_may_set_the_plan_and_the_command_line_outranks_it(string flags, string plan)
    {
        Small();
        string job = folder.Write("job.json", """
            { "formatVersion": 1, "scans": [ { "name": "a", "inputs": ["small.parquet"], "x": ["x"], "y": ["y"],
              "maxResolution": 0, "plan": "auto", "driverBudget": "1kB", "out": "out" } ] }
            """);
        string? Recorded() => (string?)JsonNode.Parse(File.ReadAllText(folder["out/result.json"]))!["run"]!["plan"];

        Cli.On(new FetchingSession(recorder), ["run", job, .. Words(flags)]).Succeeded();
        Assert.Equal(plan, Recorded());
        Cli.Run("run", job).Succeeded();
        Assert.Null(Recorded());
    }

    [Theory]
    [InlineData("--where x<0")]
    [InlineData("--where x<0 --by k")]
    [InlineData("--where x<0 --by k --plan distributed")]
    public void No_rows_is_said_so(string flags)
    {
        Cli run = Scan(Simulated.Parquet(folder["a.parquet"], Untidy), flags);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("no rows", run.Error);
    }

    [Theory]
    [InlineData("--plan driver", "--plan needs --remote")]
    [InlineData("--driver-budget 1GB", "--driver-budget needs --remote")]
    [InlineData("--plan drivr", "Did you mean 'driver'")]
    [InlineData("--driver-budget lots", "such as 512MB")]
    public void Bad_flags_are_explained(string flags, string message)
    {
        Cli run = Cli.Run(["scan", "a.csv", "--x", "x", "--y", "y", .. Words(flags)]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    [Theory]
    [InlineData("512", 512_000_000L)]
    [InlineData("1.5 GB", 1_500_000_000L)]
    [InlineData("2g", 2_000_000_000L)]
    [InlineData("64MiB", 67_108_864L)]
    [InlineData("10kb", 10_000L)]
    [InlineData("0", 0L)]
    [InlineData("536870912", null)]
    [InlineData("-1MB", null)]
    [InlineData("1,5GB", null)]
    public void A_size_has_a_unit_or_is_of_megabytes(string text, long? bytes) => Assert.Equal(bytes, ByteSize.Parse(text));

    private static string[] Words(string flags) => flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string? PlanOf(Cli run) => (string?)JsonNode.Parse(run.Output)!["run"]!["plan"];

    private static string WithoutRun(Cli run)
    {
        JsonObject result = JsonNode.Parse(run.Output)!.AsObject();
        result.Remove("run");
        return result.ToJsonString();
    }

    // The rows that a report plots are its only long runs of base64.
    [GeneratedRegex(@"""values"":""[^""]+""")]
    private static partial Regex Drawn();

    private string Small() => Simulated.Parquet(folder["small.parquet"]);

    private Cli Scan(string file, string flags) => Cli.On(
        new FetchingSession(recorder),
        ["scan", file, "--x", "x", "--y", "y", "--max-resolution", "2", "--json", .. Words(flags)]);
}
