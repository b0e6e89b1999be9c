using System.Text.Json;

namespace MultiFit.Cli.Tests;

public sealed class PairsCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Data => scratch["my data.csv"];

    public PairsCommandTests()
    {
        var random = new Random(1);
        File.WriteAllLines(Data, ["id;dose;the bend;site;plant;noise;late", .. Enumerable.Range(1, 800).Select(row =>
        {
            int dose = random.Next(1_000);
            string site = dose < 300 ? "Ada's" : random.Next(2) == 0 ? "east" : "west";
            string late = dose > 500 && row % 2 == 0 ? "-999" : $"{random.Next(100)}";
            return $"{row};{dose};{Math.Abs(dose - 500) + random.Next(50)};{site};P1;{random.Next(50)};{late}";
        })]);
    }

    [Fact]
    public void The_summary_ranks_by_strength_notes_what_it_left_out_and_lists_bends_and_gaps_apart()
    {
        string[] parts = Cli.Run("pairs", Data, "--missing", "-999").Succeeded().Output.ReplaceLineEndings("\n").Split("\n\n");

        Assert.StartsWith("3 of 10 pairs of columns are dependent.", parts[0]);
        Assert.Matches("'id' looks like an identifier.*\n.*'plant' is constant", parts[1]);
        Assert.Matches(@"^Strongest pairs:\n.*\n +0\.9\d +-?0\.0\d  dose × the bend:", parts[2]);
        Assert.Matches("^A correlation would miss[^×]*dose × the bend[^×]*$", parts[3]);
        Assert.Contains("dose × missing(late)", parts[4]);
    }

    [Fact]
    public void The_summary_ends_with_a_scan_of_the_same_rows_that_a_shell_can_run()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The command is for a POSIX shell.");
        const string Where = "site <> 'west' OR noise > 9";
        string summary = Cli.Run("pairs", Data, "--target", "site", "--where", Where).Succeeded().Output;
        long rows = Cli.Run("pairs", Data, "--where", Where, "--json").Json.GetProperty("rows").GetInt64();

        string command = summary.TrimEnd().Split('\n')[^1];
        string[] words = ChildProcess.Run("bash", "-c", $"printf '%s\\n' {command}").Succeeded().Output.TrimEnd().Split('\n');

        JsonElement scan = Cli.Run([.. words[1..], "--json"]).Json;
        Assert.Equal(("multifit", rows), (words[0], scan.GetProperty("rows").GetInt64()));
        Assert.Equal(("site", true), (scan.GetProperty("y")[0].GetString(), scan.GetProperty("rejected").GetBoolean()));
    }

    [Fact]
    public void Columns_target_and_no_gaps_narrow_the_pairs()
    {
        string[] Pairs(params string[] flags) =>
        [
            .. Cli.Run(["pairs", Data, "--json", "--missing", "-999", .. flags]).Json.GetProperty("pairs").EnumerateArray()
                .Select(pair => $"{pair.GetProperty("x")}~{pair.GetProperty("y")}").Order(StringComparer.Ordinal),
        ];

        Assert.Equal(["id~dose"], Pairs("--columns", "id,do*"));
        Assert.Equal(["dose~late", "dose~missing(late)"], Pairs("--columns", "dose", "--target", "LATE"));
        Assert.Equal(["late~dose", "noise~dose"], Pairs("--columns", "noise,late", "--target", "dose", "--no-gaps"));
        Cli.Run("pairs", Data, "--target", "dos").Refused("--target", "Did you mean 'dose'?");
        Cli.Run("pairs", Data, "--target", "plant").Refused("'plant' is constant");
        Cli.Run("pairs", Data, "--columns", "dose").Refused("needs two columns");
        Assert.Equal(3, Cli.Run("pairs", Data, "--fail-on-dependence").ExitCode);
        Assert.Equal(0, Cli.Run("pairs", Data, "--columns", "dose,noise", "--fail-on-dependence").ExitCode);
    }

    [Fact]
    public void Its_files_agree_with_the_json_and_only_pairs_replaces_them_unasked()
    {
        string[] outputs = ["--out", scratch["out"], "--tables", scratch["all.csv"], "--report", scratch["r.html"]];
        Cli.Run(["pairs", Data, .. outputs]).Succeeded();

        JsonElement result = Cli.Run(["pairs", Data, "--json", .. outputs]).Json;

        JsonElement first = result.GetProperty("pairs")[0];
        Assert.Equal([$"{result.GetProperty("tested")}"], Cli.Query($"SELECT count(*) FROM '{scratch["all.csv"]}'"));
        string[] OfFirst(string what, string file) =>
            Cli.Query($"SELECT {what} FROM '{scratch[file]}' WHERE x = 'dose' AND y = 'the bend'");
        Assert.Equal(first.GetProperty("log10P").GetDouble(), double.Parse(OfFirst("min(log10_p_adjusted)", "all.csv")[0]), 1e-9);
        Assert.Equal([first.GetProperty("finding").GetString()!], OfFirst("finding", "out/pairs.parquet"));
        Assert.Equal(["*|*", "*|L", "*|H", "L|*", "H|*"], OfFirst("cuboid", "out/tables.parquet"));
        Assert.Equal([$"{3 * 800}"], OfFirst("sum(n00 + n01 + n10 + n11)", "out/tables.parquet"));
        foreach (string[] output in outputs.Chunk(2))
            Cli.Run([.. Cli.Sensors, .. output]).Refused("`multifit pairs` wrote it");
        Cli.Run("pairs", Data, "--tables", Data, "--overwrite").Refused("is an input");
    }

    [Fact]
    public void Every_field_and_column_is_in_the_manual()
    {
        JsonElement result = Cli.Run("pairs", Data, "--json", "--out", scratch["out"], "--tables", scratch["out.parquet"]).Json;
        JsonElement[] objects =
            [result, result.GetProperty("pairs")[0], result.GetProperty("leftOut")[0], result.GetProperty("options")];
        IEnumerable<string> columns = Directory.GetFiles(scratch.Path, "*.parquet", SearchOption.AllDirectories)
            .SelectMany(file => Cli.Query($"SELECT column_name FROM (DESCRIBE FROM '{file}')"));
        string page = File.ReadAllText(Repository.File("docs/output.md"));

        IEnumerable<string> names = objects.SelectMany(each => each.EnumerateObject().Select(field => field.Name))
            .Concat(columns)
            .Where(name => !name.StartsWith("log10", StringComparison.Ordinal));
        Assert.All(names, name => Assert.Contains($"`{name}`", page));
    }

    [Fact]
    public void A_checkpoint_gives_back_its_grids_and_is_of_one_table_alone()
    {
        string[] run = ["pairs", Data, "--json", "--checkpoint", scratch["saved"]];
        string grids = scratch["saved/grids-000.bin"], answer = Cli.Run(run).Answer;
        File.SetLastWriteTimeUtc(grids, DateTime.UnixEpoch);

        Cli again = Cli.Run(run);

        Assert.Equal((answer, DateTime.UnixEpoch), (again.Answer, File.GetLastWriteTimeUtc(grids)));
        Assert.Contains("resuming", again.Error);
        Assert.Equal(Cli.Run("pairs", Data, "--json", "--target", "dose").Answer, Cli.Run([.. run, "--target", "dose"]).Answer);
        Cli.Run([.. run, "--where", "noise > 0"]).Refused("other data");
        Cli.Run("scan", Data, "--x", "dose", "--y", "noise", "--checkpoint", scratch["saved"]).Refused("other columns");

        File.WriteAllBytes(grids, File.ReadAllBytes(grids)[1..]);
        Cli damaged = Cli.Run(run);
        Assert.Contains("grids-000.bin' was damaged", damaged.Error);
        Assert.Equal(JsonElement.Parse(answer).GetProperty("pairs"), damaged.Json.GetProperty("pairs"), JsonElement.DeepEquals);
    }

    [Fact]
    public void A_job_runs_pairs_beside_scans_and_refuses_a_key_of_the_other_command()
    {
        string Job(string top, string own) => scratch.Write("job.json", $$"""
            { "formatVersion": 1, "inputs": "my data.csv", "x": "dose", "y": "noise", "out": "results", {{top}}
              "scans": [{ "name": "one" }, { "name": "all", "command": "pairs", "target": "dose", "noGaps": true, {{own}} }] }
            """);

        Assert.Contains("dose depends on 3 of 4 columns", Cli.Run("run", Job("", "")).Succeeded().Output);

        string result = Cli.WithoutRun(File.ReadAllText(scratch["results/all/result.json"]));
        Assert.Equal(Cli.Run("pairs", Data, "--target", "dose", "--no-gaps", "--json").Answer, result);
        Assert.Matches("pairs of +id, dose, the bend", Cli.Run("run", Job("", ""), "--dry-run").Succeeded().Output);
        Cli.Run("run", Job("", "\"top\": 3")).Refused("'top' in scan 'all' is no setting of pairs");
        Cli.Run("run", Job("\"by\": \"site\",", "")).Refused("'by' in scan 'all'", "null");
        Cli.Run("run", Job("\"by\": \"site\",", "\"by\": null"), "--dry-run").Succeeded();
        Cli.Run("run", Job("\"command\": \"pair\",", "")).Refused("\"scan\" or \"pairs\"");
    }

    public void Dispose() => scratch.Dispose();
}
