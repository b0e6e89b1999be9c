using System.CommandLine;
using MultiFit.Commands.Clusters;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Scanning;
using MultiFit.Commands.Terminal;
using MultiFit.Spark;

namespace MultiFit.Commands.Pairing;

internal static class PairsCommand
{
    private const string Purpose = "Test every pair of a table's columns, and rank the pairs by how strongly they depend.";

    private const string Examples = """
        multifit pairs data.csv
        multifit pairs data.csv --report pairs.html
        multifit pairs data.parquet --target price --columns 'size_*,region' --json
        multifit pairs --table sales.orders --where "year = 2026" --out results --remote sc://localhost:15002
        """;

    public static Command Create(CommandContext context)
    {
        var command = new CommandWithExamples("pairs", Purpose, Examples);
        var flags = new PairsFlags();
        var spark = new SparkFlags();
        Option<bool> json = Flag.Switch("--json", "Print the result as JSON in place of the summary.");
        Option<bool> quiet = Flag.Switch("--quiet", "Show no progress.");
        flags.AddTo(command);
        command.AddUnder(Heading.Output, json, quiet);
        spark.AddTo(command);
        command.SetAction(parsed =>
        {
            ScanPlan plan = flags.Read(parsed);
            plan = plan with { To = plan.To with { Receiver = context.Receiver } };
            using ISqlSession? session = spark.Open(parsed, context, plan.Guard(context.Cancellation));
            var runner = new PairsRunner(plan, session, context) { Address = spark.Address(parsed) };
            FinishedRun run = runner.Run(parsed.GetValue(quiet));
            run.Print(context.Output, parsed.GetValue(json));
            context.Receiver?.Finish(command.Name, plan.Request.Reads);
            return run.Ending.ExitCode;
        });
        return command;
    }
}
