using System.Diagnostics;
using System.Runtime.Versioning;
using MultiFit.IO.Storage;
using MultiFit.IO.Writing;
using MultiFit.Tables.Paths;

namespace MultiFit.Cli.Tests;

/// <summary>No command destroys what it was given, or what another wrote.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class GuardTests : IDisposable
{
    private static readonly string Sensors = File.ReadAllText(Repository.File("jobs/examples/sensors.csv"));

    private readonly ScratchFolder scratch = new();
    private readonly string input;

    public GuardTests() => input = scratch.Write("s.csv", Sensors);

    public static TheoryData<string> FolderWriters => ["scan", "convert", "simulate"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_scan_cannot_replace_the_folder_that_it_reads()
    {
        Write("convert", "data").Succeeded();
        Directory.CreateSymbolicLink(scratch["link"], scratch["data"]);

        foreach (string[] flags in (string[][])[["--out", scratch["data"]], ["--out", scratch["link"] + "/", "--overwrite"]])
            Unchanged(() => Scan(scratch["data"], flags).Refused("is the input"));
        Unchanged(() => Scan(scratch["data/*.parquet"], "--out", scratch["data"], "--overwrite").Refused("would join the input"));
        Unchanged(() => Scan(scratch["data/part-00000.parquet"], "--out", scratch["data"], "--overwrite").Refused("is an input"));
        Unchanged(() => Scan(scratch["data"], "--checkpoint", scratch["data"]).Refused("is the input"));
    }

    [Theory]
    [MemberData(nameof(FolderWriters))]
    public void A_folder_is_replaced_unasked_only_by_the_command_that_wrote_it(string author)
    {
        Write(author, "data").Succeeded();
        Write(author, "data").Succeeded();

        string[] others = [.. FolderWriters.Select(row => row.Data).Where(command => command != author)];
        foreach (string other in others)
            Unchanged(() => Write(other, "data").Refused($"`multifit {author}` wrote it", "--overwrite"));
        Write(others[0], "data", "--overwrite").Succeeded();
        Write(others[0], "fresh").Succeeded();
        Assert.Equal(Cli.FilesIn(scratch["fresh"]), Cli.FilesIn(scratch["data"]));
    }

    [Fact]
    public void A_file_that_was_swapped_into_our_folder_is_not_ours()
    {
        Write("scan", "out").Succeeded();
        scratch.Write("out/report.html", "<!doctype html><title>My notes</title>");

        Unchanged(() => Write("scan", "out").Refused("report.html", "did not write it"));
    }

    [Theory]
    [InlineData("--tables")]
    [InlineData("--report")]
    public void An_input_is_known_by_any_path(string flag)
    {
        File.CreateSymbolicLink(scratch["soft.csv"], "s.csv");
        Directory.CreateDirectory(scratch["a/b"]);
        Directory.CreateSymbolicLink(scratch["a/b/up"], "../..");
        Directory.CreateSymbolicLink(scratch["down"], "a/b");
        ChildProcess.Run("ln", input, scratch["hard.csv"]).Succeeded();

        foreach (string name in (string[])["s.csv", "soft.csv", "hard.csv", "down/up/s.csv"])
        {
            Scan(input, flag, scratch[name], "--overwrite").Refused("would be overwritten");
            Scan(scratch[name], flag, input, "--overwrite").Refused("would be overwritten");
        }

        Scan($"file://{input}", flag, input, "--overwrite").Refused("would be overwritten");
        Assert.Equal(Sensors, File.ReadAllText(input));
    }

    [Fact]
    public void The_file_on_standard_input_is_an_input()
    {
        const string Line = "\"$0\" scan - --x load --y noise --tables \"$1\" --overwrite < \"$1\"";
        var run = ChildProcess.Run("sh", "-c", Line, Cli.Program, input);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("standard input", run.Error);
        Assert.Equal(Sensors, File.ReadAllText(input));
    }

    [Fact]
    public void A_pruned_partition_is_neither_replaced_nor_added_to()
    {
        scratch.Write("lake/day=1/a.csv", Sensors);
        string pruned = scratch.Write("lake/day=2/a.csv", Sensors);
        Cli OfFirstDay(params string[] flags) => Scan(scratch["lake"], ["--where", "day = 1", "--overwrite", .. flags]);

        Unchanged(() => OfFirstDay("--tables", pruned).Refused("is an input"));
        Unchanged(() => OfFirstDay("--tables", scratch["lake/day=2/b.csv"]).Refused("would become part of the input"));
        Unchanged(() => OfFirstDay("--out", scratch["lake/day=2"]).Refused("holds the input"));
        Unchanged(() => Scan(scratch["*.csv"], "--tables", scratch["t.csv"]).Refused("would become part of the input"));
    }

    [Fact]
    public void Nothing_joins_an_input_through_a_link_or_a_folder_named_like_a_pattern()
    {
        scratch.Write("lake/day=1/a.csv", Sensors);
        scratch.Write("disk [2]/a.csv", Sensors);
        Directory.CreateSymbolicLink(scratch["lake/day=2"], "../disk [2]");

        foreach (string place in (string[])["lake/day=2/t.csv", "disk [2]/t.csv"])
        {
            Scan(scratch["lake"], "--tables", scratch[place]).Refused("would become part of the input");
            Scan(scratch["lake/day=2/*.csv"], "--tables", scratch[place]).Refused("would become part of the input");
        }

        Scan(scratch["disk [2]/*.csv"], "--tables", scratch["disk [2]/t.csv"]).Refused("would become part of the input");
        Scan(scratch["lake"], "--out", scratch["disk [2]"]).Refused("holds the input");
        Assert.Equal(["a.csv"], Cli.FilesIn(scratch["disk [2]"]));
    }

    [Fact]
    public void A_path_that_other_programs_take_to_another_file_is_refused()
    {
        scratch.Write("a/s.csv", Sensors);
        Directory.CreateDirectory(scratch["a/b"]);
        Directory.CreateSymbolicLink(scratch["down"], "a/b");

        Scan($"{scratch["down"]}/../s.csv").Refused("two places");
        Scan($"{scratch["a"]}/../s.csv").Succeeded();
    }

    [Fact]
    public void One_kind_of_our_output_does_not_replace_another()
    {
        Scan(input, "--out", scratch["base"], "--tables", scratch["t.csv"]).Succeeded();

        Unchanged(() => Scan(input, "--baseline", scratch["base"], "--report", scratch["base/result.json"]).Refused("belongs"));
        Unchanged(() => Scan(input, "--tables", scratch["base/summary.parquet"]).Refused("belongs"));
        Unchanged(() => Scan(input, "--report", scratch["t.csv"]).Refused("no report"));
        Unchanged(() => Scan(input, "--out", scratch["o.csv/in"], "--tables", scratch["o.csv"]).Refused("Two outputs"));
        Unchanged(() => Scan(input, "--checkpoint", scratch["c"], "--report", scratch["c/checkpoint.json"]).Refused("Two"));
        Scan(input, "--report", "-").Refused("/dev/stdout");
    }

    [Theory]
    [InlineData("tables", "lake/t.csv")]
    [InlineData("out", "lake")]
    public void A_scan_of_a_job_adds_nothing_to_the_data_of_another(string key, string place)
    {
        scratch.Write("lake/a.csv", Sensors);
        string job = scratch.Write("job.json", $$"""
            {"formatVersion": 1, "scans": [
              {"name": "a", "inputs": ["s.csv"], "x": "load", "y": "noise", "{{key}}": "{{place}}"},
              {"name": "b", "inputs": ["lake"], "x": "load", "y": "noise"}]}
            """);

        Unchanged(() => Assert.Contains("would become part of the input", Cli.Run("run", job, "--overwrite").Error));
    }

    [Fact]
    public void A_forgotten_name_does_not_cost_the_first_file()
    {
        string second = scratch.Write("t.csv", Sensors);

        Unchanged(() => Cli.Run("scan", "--x", "load", "--y", "noise", "--report", input, second).Refused("did not write it"));
    }

    [Fact]
    public void Spark_spares_inputs_too()
    {
        using var spark = new DuckSession(scratch.Path);
        string[] scan = ["scan", input, "--x", "load", "--y", "noise", "--overwrite"];

        Unchanged(() => Cli.On(spark, [.. scan, "--tables", input]).Refused("is an input"));
        Unchanged(() => Cli.On(spark, [.. scan, "--log-sql", input]).Refused("is an input"));
        Unchanged(() => Cli.On(spark, "selftest", "--log-sql", input).Refused("did not write it"));
        string job = scratch.Write(
            "job.json", """{"formatVersion": 1, "scans": [{"name": "a", "inputs": ["s.csv"], "x": "load", "y": "noise"}]}""");
        Unchanged(() => Cli.On(spark, "run", job, "--log-sql", input, "--overwrite").Refused("is an input"));
        Unchanged(() => Cli.On(spark, "run", job, "--log-sql", job, "--overwrite").Refused("is an input"));
        for (int run = 0; run < 2; run++)
            Cli.On(spark, "run", job, "--log-sql", scratch["log.sql"]).Succeeded();
    }

    [Theory]
    [InlineData("scan IN --x load --y noise --tables", "t.csv")]
    [InlineData("scan IN --x load --y noise --tables", "t.parquet")]
    [InlineData("scan IN --x load --y noise --search broad --tables", "t.csv")]
    [InlineData("scan IN --x load --y noise --report", "r.html")]
    [InlineData("convert IN --out", "c.parquet")]
    [InlineData("simulate sine --out", "m.csv")]
    [InlineData("simulate cohort --samples 3 --rows 9 --seed 987654 --out", "m.csv")]
    [InlineData("simulate sine --out", "m.parquet")]
    [InlineData("power linear --noise 5 --runs 1 --out", "p.csv")]
    [InlineData("power linear --noise 5 --runs 1 --plot", "p.svg")]
    public void A_file_is_replaced_if_it_is_ours_or_on_request_and_keeps_its_mode(string line, string name)
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        const string Foreign = "x1,x2,y1,y2\n0.25,0.5,0.75,1.5\n0.1,0.2,0.3,0.4\n";
        string[] command = [.. line.Split(' ').Select(word => word == "IN" ? input : word), scratch.Write(name, Foreign)];
        File.SetUnixFileMode(scratch[name], Private);

        Unchanged(() => Cli.Run(command).Refused("is in the way", "--overwrite"));
        Cli.Run([.. command, "--overwrite"]).Succeeded();
        Cli.Run(command).Succeeded();

        Assert.NotEqual(Foreign, File.ReadAllText(scratch[name]));
        Assert.Equal(Private, File.GetUnixFileMode(scratch[name]));
    }

    [Fact]
    public void Simulate_knows_its_rows_under_another_seed_and_scenario()
    {
        Cli.Words("simulate sine --seed 7 --noise 5 --out", scratch["m.csv"]).Succeeded();
        Cli.Words("simulate rotated-circle --out", scratch["m.csv"]).Succeeded();

        Assert.StartsWith("x1,x2,x3,", File.ReadAllText(scratch["m.csv"]));
    }

    [Fact]
    public void What_release_1_wrote_is_ours_to_replace()
    {
        Directory.CreateDirectory(scratch["old"]);
        foreach (string file in Directory.GetFiles(Repository.Data("format-1/result/plain")))
            File.Copy(file, scratch[$"old/{Path.GetFileName(file)}"]);

        Unchanged(() => Write("convert", "old").Refused("`multifit scan` wrote it"));
        Write("scan", "old").Succeeded();
    }

    [Fact]
    public void Our_output_inside_the_input_is_not_read_as_data()
    {
        Write("convert", "data").Succeeded();
        string[] flags = ["--out", scratch["data/results"], "--checkpoint", scratch["data/saved"], "--json"];
        long RowsOf(Cli run) => run.Json.GetProperty("rows").GetInt64();
        long rows = RowsOf(Scan(scratch["data"], flags));

        Assert.Equal(rows, RowsOf(Scan(scratch["data"], flags)));
        Assert.Equal(rows, RowsOf(Scan(scratch["data/**/*.parquet"], flags)));
        for (int run = 0; run < 2; run++)
            Cli.Run("convert", scratch["data"], "--sample-column", "file", "--out", scratch["data/copy"]).Succeeded();
        Cli besideCopy = Scan(scratch["data"], "--json");
        Assert.Equal(rows, RowsOf(besideCopy));
        Assert.Contains("the copy that convert made", besideCopy.Error);
        Assert.Equal(rows, RowsOf(Scan(scratch["data/copy"], "--json")));
        Cli.Run("inspect", scratch["data/*/summary.parquet"]).Succeeded();
    }

    [Fact]
    public void Data_beside_our_output_is_still_read()
    {
        Cli.Run("convert", input, "--out", scratch["lake/day=1/a.parquet"]).Succeeded();
        Cli.Run("convert", input, "--out", scratch["lake/day=2/a.parquet"]).Succeeded();
        long RowsOf(string folder) => Scan(scratch[folder], "--json").Json.GetProperty("rows").GetInt64();
        long rows = RowsOf("lake");

        Write("scan", "lake/day=2").Succeeded();

        Assert.Equal((rows, rows / 2), (RowsOf("lake"), RowsOf("lake/day=2")));
        Unchanged(() => Scan(scratch["lake"], "--out", scratch["lake/day=2"]).Refused("holds the input"));
    }

    [Fact]
    public void Every_table_that_we_write_is_known_by_name() => Assert.All(
        ResultTables.NamesInFolder(ScanKind.Comparison, KeptTables.Significant).Concat(PairsTables.NamesInFolder),
        name => Assert.True(OwnOutput.IsOfResult(name), name));

    [Fact]
    public async Task A_named_pipe_is_written_into()
    {
        ChildProcess.Run("mkfifo", scratch["pipe.csv"]).Succeeded();
        Task<ChildProcess> reader = Task.Factory.StartNew(
            () => ChildProcess.Run("timeout", "60", "cat", scratch["pipe.csv"]), TaskCreationOptions.LongRunning);

        Scan(input, "--tables", scratch["pipe.csv"]).Succeeded();

        Assert.StartsWith("resolution,cuboid,", (await reader).Output);
        ChildProcess.Run("test", "-p", scratch["pipe.csv"]).Succeeded();
    }

    [Fact]
    public void A_killed_runs_temporary_files_are_cleared_and_a_live_ones_are_not()
    {
        Directory.CreateDirectory(scratch["out"]);
        using var live = AtomicFile.Prepare(scratch["out/live.txt"], stream => stream.Write("whole"u8));
        string[] endless = ["simulate", "null", "--rows", "1e9", "--out", scratch["out/a.csv"]];
        using (Process doomed = ChildProcess.Start(Cli.Program, endless))
        {
            bool BothAreWriting() => Directory.GetFiles(scratch["out"], "*.tmp").Length == 2;
            Assert.True(SpinWait.SpinUntil(BothAreWriting, TimeSpan.FromMinutes(1)));
            doomed.Kill();
            doomed.WaitForExit();
        }

        Scan(input, "--tables", scratch["out/t.csv"]).Succeeded();
        live.Commit();
        live.Dispose();

        Assert.Equal(["live.txt", "t.csv"], Cli.FilesIn(scratch["out"]));
    }

    private static Cli Scan(string source, params string[] flags) =>
        Cli.Run(["scan", source, "--x", "load", "--y", "noise", "--quiet", .. flags]);

    private Cli Write(string command, string folder, params string[] flags) => command switch
    {
        "scan" => Scan(input, ["--out", scratch[folder], .. flags]),
        "convert" => Cli.Run(["convert", input, "--out", scratch[folder], .. flags]),
        _ => Cli.Run(["simulate", "sine", "--out", scratch[folder], .. flags]),
    };

    private void Unchanged(Action attempt)
    {
        string[] Contents() => [.. Directory.GetFiles(scratch[""], "*", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .Select(file => $"{file} {Convert.ToBase64String(File.ReadAllBytes(file))}")];
        string[] before = Contents();
        attempt();
        Assert.Equal(before, Contents());
    }
}
