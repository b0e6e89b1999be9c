using System.Text.Json;
using System.Text.Json.Nodes;
using DuckDB.NET.Data;
using MultiFit.Commands;
using MultiFit.Commands.Terminal;
using MultiFit.Spark;
using MultiFit.Spark.Connect;

namespace MultiFit.Cli.Tests;

/// <summary>A command line that has been run in this process.</summary>
internal sealed record Cli(int ExitCode, string Output, string Error)
{
    /// <summary>The README's sample, in which vibration rises with load where the temperature is high.</summary>
    public static string[] Sensors =>
        ["scan", Repository.File("jobs/examples/sensors.csv"), "--x", "load,temperature", "--y", "vibration,noise"];

    /// <summary>The example lake, as a cohort of sites.</summary>
    public static string[] Lake =>
        ["scan", Repository.File("jobs/examples/lake"), "--x", "load,temperature", "--y", "vibration", "--by", "site"];

    /// <summary>For tests that need a process: this build, or one compiled ahead, which starts in half the time.</summary>
    public static string Program =>
        Environment.GetEnvironmentVariable("MULTIFIT_TESTED_PROGRAM") ?? Path.Combine(AppContext.BaseDirectory, "MultiFit.Cli");

    public JsonElement Json => JsonElement.Parse(Succeeded().Output);

    /// <summary>The JSON without what differs from run to run.</summary>
    public string Answer => WithoutRun(Succeeded().Output);

    public static Cli Run(params string[] arguments) => On(null, arguments);

    /// <summary>Runs words split at spaces, then further arguments as they are.</summary>
    public static Cli Words(string words, params string[] more) => Run([.. words.Split(' '), .. more]);

    public static Cli On(ISqlSession? spark, params string[] arguments)
    {
        // Libraries can treat a token that may be cancelled differently, and the real command's may.
        using var never = new CancellationTokenSource();
        return Run(spark, arguments, never.Token);
    }

    public static Cli Until(CancellationToken cancellation, params string[] arguments) => Run(null, arguments, cancellation);

    public static string WithoutRun(string json)
    {
        JsonObject result = JsonNode.Parse(json)!.AsObject();
        Assert.True(result.Remove("run"));
        return result.ToJsonString();
    }

    /// <summary>Reads our output with other people's code.</summary>
    public static string[] Query(string sql)
    {
        using var database = new DuckDBConnection("DataSource=:memory:");
        database.Open();
        using DuckDBCommand command = database.CreateCommand();
        command.CommandText = sql;
        using DuckDBDataReader reader = command.ExecuteReader();
        var rows = new List<string>();
        while (reader.Read())
            rows.Add(string.Join(' ', Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)).TrimEnd());
        return [.. rows];
    }

    public static string[] FilesIn(string folder)
    {
        var everything = new EnumerationOptions { AttributesToSkip = 0, RecurseSubdirectories = true };
        IEnumerable<string> entries = Directory.EnumerateFileSystemEntries(folder, "*", everything);
        return [.. entries.Select(entry => Path.GetRelativePath(folder, entry)).Order(StringComparer.Ordinal)];
    }

    public Cli Succeeded() => ExitCode == 0 ? this : throw new InvalidOperationException($"Exit {ExitCode}: {Error}");

    /// <summary>Checks for exit 2 with one line that says all of these things, and nothing else.</summary>
    public void Refused(params string[] says)
    {
        Assert.Equal((2, ""), (ExitCode, Output));
        string line = Assert.Single(Error.TrimEnd().Split('\n'));
        Assert.StartsWith("error: ", line);
        Assert.All(says, part => Assert.Contains(part, line));
    }

    private static Cli Run(ISqlSession? spark, string[] arguments, CancellationToken cancellation)
    {
        using StringWriter output = new(), error = new();
        var context = new CommandContext(output, error, cancellation) { HostSession = spark, Connect = SparkConnectSession.Open };
        int code = CommandLineApp.Run(arguments, context);
        return new Cli(code, output.ToString(), error.ToString());
    }
}
