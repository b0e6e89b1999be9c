using System.Text.Json;

namespace MultiFit.Cli.Tests;

/// <summary>What a release stored must open in every later one. The files are never regenerated.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private const string First = "format-1", Second = "release-1.1.0", Third = "release-1.2.0";

    private readonly ScratchFolder scratch = new();

    private string[] Scans => Array.ConvertAll(Directory.GetDirectories(scratch["result"]), folder => Path.GetFileName(folder));

    [Theory]
    [InlineData(First, "in-process", null)]
    [InlineData(First, "spark", "distributed")]
    [InlineData(First, "spark", "driver")]
    [InlineData(Second, "in-process", null)]
    [InlineData(Second, "distributed", "distributed")]
    [InlineData(Second, "distributed", "driver")]
    [InlineData(Second, "driver", "driver")]
    [InlineData(Second, "driver", "distributed")]
    [InlineData(Third, "in-process", null)]
    [InlineData(Third, "distributed", "driver")]
    [InlineData(Third, "driver", "distributed")]
    public void The_job_resumes_from_the_checkpoint_and_gives_every_field_of_the_result(
        string release, string engine, string? plan)
    {
        Copy(release);
        using var spark = new FetchingSession(new DuckSession(scratch.Path));
        string[] saved = Directory.GetFiles(scratch[$"checkpoint-{engine}"], "*.bin", SearchOption.AllDirectories);
        DateTime[] written = Array.ConvertAll(saved, File.GetLastWriteTimeUtc);

        string[] job = ["run", scratch["job.json"], "--set", $"engine={engine}"];
        Cli run = (plan is null ? Cli.Run(job) : Cli.On(spark, [.. job, "--plan", plan])).Succeeded();

        Assert.Equal(Scans.Length, run.Error.Split("resuming from the checkpoint").Length - 1);
        Assert.Equal(written, Array.ConvertAll(saved, File.GetLastWriteTimeUtc));
        foreach (string scan in Scans)
        {
            JsonElement stored = Read($"result/{scan}/result.json"), fresh = Read($"out/{scan}/result.json");
            Assert.Equal(0, fresh.GetProperty("alerts").GetArrayLength());
            Assert.False(fresh.TryGetProperty("changes", out JsonElement changes) && changes.GetArrayLength() > 0);

            // A test given other columns has no 2×2 tables to compare.
            Assert.Equal(scan != "given", fresh.GetProperty("baseline").GetProperty("compared").GetInt32() > 0);
            AssertKeeps(stored, fresh, compareValues: true);
        }
    }

    [Theory]
    [InlineData(First)]
    [InlineData(Second)]
    [InlineData(Third)]
    public void The_output_folders_keep_their_columns_and_can_be_replaced(string release)
    {
        Copy(release);
        static string[] ColumnsOf(string file) =>
            Cli.Query($"SELECT '{file}', column_name, column_type FROM (DESCRIBE FROM '{file}')");
        string[] Columns() =>
            [.. Directory.GetFiles(scratch["result"], "*.parquet", SearchOption.AllDirectories).SelectMany(ColumnsOf)];
        string[] stored = Columns();

        Cli.Run("run", scratch["job.json"], "--set", "out=result").Succeeded();

        Assert.NotEmpty(stored);
        Assert.Subset(Columns().ToHashSet(), stored.ToHashSet());
    }

    [Theory]
    [InlineData("scan --x load --y vibration --tables", "loose/scan.csv")]
    [InlineData("scan --x load --y vibration --tables", "result/broad/tables.parquet")]
    [InlineData("scan --x load --y vibration --report", "result/broad/report.html")]
    [InlineData("pairs --tables", "loose/pairs.csv")]
    [InlineData("pairs --report", "result/pairs/report.html")]
    public void A_single_file_is_known_as_ours_and_replaced(string command, string file)
    {
        Copy(Second);
        string alone = scratch[Path.GetFileName(file)];
        File.Copy(scratch[file], alone);

        Cli.Words(command, alone, scratch["data.csv"]).Succeeded();

        Assert.NotEqual(File.ReadAllBytes(scratch[file]), File.ReadAllBytes(alone));
    }

    public void Dispose() => scratch.Dispose();

    // Fields may be added, and sentences reworded and so renumbered. A comparison's p was too small, and may only rise.
    private static void AssertKeeps(JsonElement stored, JsonElement fresh, bool compareValues)
    {
        if (stored.ValueKind == JsonValueKind.Object)
        {
            foreach (JsonProperty field in stored.EnumerateObject())
            {
                bool isOfComparison = stored.TryGetProperty("relabellings", out _) && field.Name is "p" or "log10P";
                if (isOfComparison)
                    Assert.InRange(fresh.GetProperty(field.Name).GetDouble(), field.Value.GetDouble(), 1);
                bool mayDiffer = isOfComparison || field.Name is "run" or "text" or "region" or "warnings" or "number";
                AssertKeeps(field.Value, fresh.GetProperty(field.Name), compareValues && !mayDiffer);
            }
        }
        else if (compareValues && stored.ValueKind == JsonValueKind.Array)
        {
            Assert.Equal(stored.GetArrayLength(), fresh.GetArrayLength());
            var pairs = stored.EnumerateArray().Zip(fresh.EnumerateArray());
            Assert.All(pairs, pair => AssertKeeps(pair.First, pair.Second, compareValues));
        }
        else if (compareValues && stored.ValueKind == JsonValueKind.Number)
        {
            Assert.Equal(stored.GetDouble(), fresh.GetDouble(), 1e-9 * Math.Abs(stored.GetDouble()) + 1e-12);
        }
        else if (compareValues)
        {
            Assert.Equal(stored.GetRawText(), fresh.GetRawText());
        }
    }

    private void Copy(string release)
    {
        foreach (string file in Directory.GetFiles(Repository.Data(release), "*", SearchOption.AllDirectories))
        {
            string copy = scratch[Path.GetRelativePath(Repository.Data(release), file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    private JsonElement Read(string name) => JsonElement.Parse(File.ReadAllText(scratch[name]));
}
