using System.Text.Json;
using MultiFit.Commands.Guarding;
using MultiFit.IO.Writing;

namespace MultiFit.Cli.Tests;

/// <summary>A file is ours by a mark or its exact header. One that only resembles ours is the user's.</summary>
public sealed class AuthorshipTests : IDisposable
{
    private static readonly string Data = Repository.Data("release-1.1.0/data.csv");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("scan --x load --y vibration", "group,n00,n01,n10,n11,odds_ratio")]
    [InlineData("scan --x load --y vibration", "n00,n01,n10,n11")]
    [InlineData("scan --x load --y vibration", "resolution,cuboid,x,y,n00,n01,n10,n11,p")]
    [InlineData("pairs", "family,resolution,cuboid,x,y,n00,n01,n10,n11")]
    [InlineData("pairs", "run_id,scan,x,y,rows,notes")]
    [InlineData("pairs", "run_id,scan,started,columns,pairs")]
    public void A_table_of_the_user_s_with_some_of_our_columns_is_kept(string command, string header)
    {
        string own = scratch.Write("own.csv", $"{header}\n1,2,3,4\n");

        Cli.Words($"{command} --tables", own, Data).Refused("did not write it");

        Assert.Equal($"{header}\n1,2,3,4\n", File.ReadAllText(own));
    }

    [Theory]
    [InlineData("scan")]
    [InlineData("pairs")]
    public void Our_table_is_the_user_s_once_a_spreadsheet_has_saved_it_or_it_has_gained_a_column(string command)
    {
        string ours = File.ReadAllText(Repository.Data($"release-1.1.0/loose/{command}.csv"));
        string[] edited = [$"\uFEFF{ours}", ours.Replace("\n", "\r\n"), ours.Replace("\n", ",notes\n"), $"notes,{ours}"];

        Assert.Equal(command, AuthorOf(ours));
        Assert.All(edited, text => Assert.Null(AuthorOf(text)));
    }

    [Theory]
    [InlineData("scenario,rows,noise,strategy,exhaustive_resolution,my_rate\n")]
    [InlineData("<?xml version=\"1.0\"?>\n<svg width=\"9\"><title>Rejection rates</title></svg>")]
    [InlineData("-- statement 1, which makes the table\nCREATE TABLE t (a INT);")]
    [InlineData("{\n  \"formatVersion\": 1,\n  \"x\": [\n \"a\"], \"scans\": []}")]
    [InlineData("{\n  \"formatVersion\": 1,\n  \"command\": \"pairs\",\n \"scans\": []}")]
    public void A_file_that_opens_like_one_of_ours_is_not(string text) => Assert.Null(AuthorOf(text));

    [Fact]
    public void A_Parquet_file_that_gathers_our_runs_is_the_user_s()
    {
        RowSet gathered = new RowShape<string>().Text("run_id", run => run).Text("scan", run => run).Text("notes", run => run)
            .Of(["a"]);
        using (FileStream file = File.Create(scratch["year.parquet"]))
            ParquetRows.Write(gathered, file, command: null, default);

        Assert.Null(Authorship.Of(scratch["year.parquet"]));
    }

    [Fact]
    public void A_result_s_Parquet_names_its_command_until_another_program_writes_it_again()
    {
        Cli.Run("pairs", Data, "--out", scratch["out"]).Succeeded();
        File.Copy(scratch["out/summary.parquet"], scratch["alone.parquet"]);
        const string WithOurMark = "(KV_METADATA {'multifit.command': 'pairs'})";
        Cli.Query($"COPY (FROM '{scratch["out/tables.parquet"]}') TO '{scratch["edited.parquet"]}' {WithOurMark}");

        Assert.Equal("pairs", Authorship.Of(scratch["alone.parquet"]));
        Cli.Run("pairs", Data, "--tables", scratch["edited.parquet"]).Refused("did not write it");
    }

    [Theory]
    [InlineData("format-1/result/cohort", "scan")]
    [InlineData("release-1.1.0/result/cohort", "scan")]
    [InlineData("release-1.1.0/result/pairs", "pairs")]
    [InlineData("release-1.2.0/result/given", "pairs")]
    [InlineData("release-1.2.0/other/select", "select")]
    [InlineData("release-1.2.0/other/drift", "drift")]
    public void An_earlier_release_s_result_is_known_however_its_JSON_is_laid_out(string folder, string command)
    {
        string[] files = Directory.GetFiles(Repository.Data(folder), "*.*").Where(Path.HasExtension).ToArray();
        JsonElement result = JsonElement.Parse(File.ReadAllText(Repository.Data($"{folder}/result.json")));

        Assert.All(files, file => Assert.Equal(command, Authorship.Of(file)));
        Assert.Equal(command, AuthorOf(JsonSerializer.Serialize(result)));
    }

    [Theory]
    [InlineData("{\"formatVersion\":2,\"command\":\"new-one\",\"rows\":1}")]
    [InlineData("<!doctype html><meta name=\"generator\" content=\"multifit new-one\"><title>MultiFit report: a</title>")]
    public void A_mark_names_any_command(string text) => Assert.Equal("new-one", AuthorOf(text));

    private string? AuthorOf(string text) => Authorship.Of(scratch.Write("file", text));
}
