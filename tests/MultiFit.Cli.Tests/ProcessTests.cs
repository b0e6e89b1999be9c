using System.Diagnostics;
using System.Text.Json;

namespace MultiFit.Cli.Tests;

/// <summary>What only a real process can show: signals, pipes, and two runs at once.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public ProcessTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "These tests use Linux's signals and devices.");

    [Fact]
    public void A_killed_scan_goes_on_from_its_checkpoint_to_the_same_result()
    {
        string[] scan = [.. LongScan(), "--json"], saving = [.. scan, "--checkpoint", scratch["saved"]];
        using (Process killed = ChildProcess.Start(Cli.Program, saving))
        {
            WaitForLine(killed, "resolution 3 ");
            killed.Kill();
            killed.WaitForExit();
            Assert.Equal("", killed.StandardOutput.ReadToEnd());
        }

        Cli resumed = Cli.Run(saving);

        Assert.Contains("resuming from the checkpoint", resumed.Error);
        Assert.Equal(Cli.Run(scan).Answer, resumed.Answer);
    }

    [Fact]
    public void An_interrupt_while_writing_gives_130_and_leaves_no_file()
    {
        string output = Directory.CreateDirectory(scratch["out"]).FullName;

        // A runner that ignores SIGINT would pass that on to its children.
        string[] outputs = ["--tables", $"{output}/t.csv", "--out", $"{output}/r"];
        using Process scan = ChildProcess.Start("env", ["--default-signal=INT", Cli.Program, .. LongScan(), .. outputs]);
        while (Cli.FilesIn(output).Length == 0 && !scan.WaitForExit(5))
            continue;
        ChildProcess.Run("sh", "-c", $"kill -INT {scan.Id}").Succeeded();
        scan.WaitForExit();

        Assert.Equal(130, scan.ExitCode);
        Assert.EndsWith("Interrupted.\n", scan.StandardError.ReadToEnd());
        Assert.Empty(Cli.FilesIn(output));
    }

    [Fact]
    public async Task Runs_into_one_folder_at_once_do_not_mix()
    {
        ChildProcess Scan(int depth) =>
            ChildProcess.Run(Cli.Program, [.. Cli.Sensors, "--max-resolution", $"{depth}", "--out", scratch["out"]]);
        ChildProcess[] runs = await Task.WhenAll(Enumerable.Range(1, 4).Select(depth => Task.Run(() => Scan(depth))));

        Assert.All(runs, run => run.Succeeded());
        var result = JsonElement.Parse(File.ReadAllText(scratch["out/result.json"]));
        Assert.Equal([$"{result.GetProperty("run").GetProperty("id")} {result.GetProperty("tested")}"],
            Cli.Query($"SELECT run_id, count(*) FROM '{scratch["out/tables.parquet"]}' GROUP BY 1"));
        Assert.Equal(6, Cli.FilesIn(scratch.Path).Length);
    }

    [Fact]
    public void A_closed_pipe_and_a_full_disk_each_give_one_line()
    {
        using Process piped = ChildProcess.Start(Cli.Program, [.. Cli.Sensors, "--json", "--quiet"]);
        piped.StandardOutput.Close();
        piped.WaitForExit();
        const string ToFullDisk = "exec \"$@\" >/dev/full";
        ChildProcess full = ChildProcess.Run("sh", ["-c", ToFullDisk, "sh", Cli.Program, .. Cli.Sensors, "--quiet"]);

        string pipeError = piped.StandardError.ReadToEnd();
        Assert.Equal((1, "error: Cannot write to standard output: Broken pipe.\n"), (piped.ExitCode, pipeError));
        Assert.Equal((1, "error: Cannot write to standard output: No space left on device.\n"), (full.ExitCode, full.Error));
    }

    public void Dispose() => scratch.Dispose();

    private static void WaitForLine(Process process, string start)
    {
        while (process.StandardError.ReadLine() is { } line)
        {
            if (line.StartsWith(start, StringComparison.Ordinal))
                return;
        }

        Assert.Fail($"The process never printed '{start}'.");
    }

    // Eleven resolutions, of which the last take nearly all the time.
    private string[] LongScan()
    {
        Cli.Run("simulate", "null", "--rows", "100000", "--out", scratch["long.csv"]).Succeeded();
        string[] deep = ["--exhaustive-resolution", "10", "--max-resolution", "10"];
        return ["scan", scratch["long.csv"], "--x", "x1,x2", "--y", "y1,y2", .. deep];
    }
}
