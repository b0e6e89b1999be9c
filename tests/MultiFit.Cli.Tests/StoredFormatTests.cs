using System.Text.Json;

namespace MultiFit.Cli.Tests;

/// <summary>What format version 1 stored must open in every release. The files are never regenerated.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public StoredFormatTests()
    {
        foreach (string file in Directory.GetFiles(Repository.Data("format-1"), "*", SearchOption.AllDirectories))
        {
            string copy = scratch[Path.GetRelativePath(Repository.Data("format-1"), file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    [Theory]
    [InlineData("in-process", null)]
    [InlineData("spark", "distributed")]
    [InlineData("spark", "driver")]
    public void The_job_resumes_from_the_checkpoint_and_gives_every_field_of_the_result(string engine, string? plan)
    {
        using var spark = new FetchingSession(new DuckSession(scratch.Path));
        string[] saved = Directory.GetFiles(scratch[$"checkpoint-{engine}"], "*.bin", SearchOption.AllDirectories);
        DateTime[] written = Array.ConvertAll(saved, File.GetLastWriteTimeUtc);

        string[] job = ["run", scratch["job.json"], "--set", $"engine={engine}"];
        Cli run = (plan is null ? Cli.Run(job) : Cli.On(spark, [.. job, "--plan", plan])).Succeeded();

        Assert.Equal(2, run.Error.Split("resuming from the checkpoint").Length - 1);
        Assert.Equal(written, Array.ConvertAll(saved, File.GetLastWriteTimeUtc));
        foreach (string scan in new[] { "plain", "cohort" })
        {
            JsonElement stored = Read($"result/{scan}/result.json"), fresh = Read($"out/{scan}/result.json");
            Assert.Equal(0, fresh.GetProperty("changes").GetArrayLength());
            AssertKeeps(stored, fresh, compareValues: true);
        }
    }

    [Fact]
    public void The_output_folder_keeps_its_columns_and_can_be_replaced()
    {
        static string[] ColumnsOf(string file) =>
            Cli.Query($"SELECT '{Path.GetFileName(file)}', column_name, column_type FROM (DESCRIBE FROM '{file}')");
        string[] Columns() => [.. Directory.GetFiles(scratch["result/cohort"], "*.parquet").SelectMany(ColumnsOf)];
        string[] stored = Columns();

        Cli.Run("run", scratch["job.json"], "--set", "out=result").Succeeded();

        Assert.NotEmpty(stored);
        Assert.Subset(Columns().ToHashSet(), stored.ToHashSet());
    }

    public void Dispose() => scratch.Dispose();

    // Fields may be added, and sentences reworded.
    private static void AssertKeeps(JsonElement stored, JsonElement fresh, bool compareValues)
    {
        if (stored.ValueKind == JsonValueKind.Object)
        {
            foreach (JsonProperty field in stored.EnumerateObject())
            {
                bool mayDiffer = field.Name is "run" or "text" or "region" or "warnings";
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

    private JsonElement Read(string name) => JsonElement.Parse(File.ReadAllText(scratch[name]));
}
