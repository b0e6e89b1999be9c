using System.CommandLine;
using MultiFit.Commands.Clusters;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Lakes;
using MultiFit.Commands.Terminal;
using MultiFit.IO.Writing;
using MultiFit.Spark;

namespace MultiFit.Commands.Jobs;

internal static class RunCommand
{
    private const string Examples = """
        multifit run nightly-scan.json --dry-run
        multifit run nightly-scan.json --set date=2026-12-20
        multifit run nightly-scan.json --remote sc://localhost:15002
        """;

    public static Command Create(CommandContext context)
    {
        var command = new CommandWithExamples("run", "Run the scans of a job file.", Examples);
        var file = new Argument<string>("JOB") { Description = "The job file. On Spark, also a lake URI." };
        var set = new Option<string[]>("--set") { HelpName = "NAME=VALUE", Description = "Give one of the job's parameters a value. May be repeated." };
        Option<bool> dryRun = Flag.Switch("--dry-run", "Check the job, its inputs' columns and its outputs, and print the plan. Reads no row, writes nothing.");
        Option<bool> quiet = Flag.Switch("--quiet", "Show no progress.");
        var spark = new SparkFlags();
        command.Arguments.Add(file);
        command.AddAll(set, dryRun, quiet);
        spark.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(file), shown = RunRecord.WithoutSecrets(path);
            using ISqlSession? session = spark.Open(parsed, context);
            string json = SmallFile.ReadIfPresent(path, session, context.Cancellation) ?? throw new InputException($"The job file '{shown}' does not exist.");
            var settings = new JobSettings();
            var job = JobFile.Parse(json, shown, settings.ByKey, parsed.GetValue(set) ?? [], DateOnly.FromDateTime(DateTime.UtcNow));
            var runner = new JobRunner(job, settings, session, context, CommandLineApp.IsVerbose(parsed));
            return parsed.GetValue(dryRun) ? runner.DryRun() : runner.Run(parsed.GetValue(quiet));
        });
        return command;
    }
}
