using System.CommandLine;
using MultiFit.Commands.Clusters;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Terminal;
using MultiFit.Spark;

namespace MultiFit.Commands.Scanning;

internal static class ScanCommand
{
    private const string Examples = """
        multifit scan data.csv --x age,dose --y response --search broad
        multifit scan data.parquet --x 'CD*' --y 'IL*' --search broad --out results
        multifit scan plate/ --by-file --compensate --x CD3,CD4 --y IFNg --report plate.html
        multifit scan lake/ --where "date = '2026-12-20'" --x load,heat --y noise --json
        multifit scan --table sales.orders --x price --y days --by region --remote sc://localhost:15002
        """;

    public static Command Create(CommandContext context)
    {
        const string Description = "Test whether the --x columns are independent of the --y columns, and find where not.";
        var command = new CommandWithExamples("scan", Description, Examples);
        var flags = new ScanFlags();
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
            FinishedRun run = new ScanRunner(plan, session, context).Run(parsed.GetValue(quiet));
            run.Print(context.Output, parsed.GetValue(json));
            context.Receiver?.Finish(command.Name, plan.Request.Reads);
            return run.Ending.ExitCode;
        });
        return command;
    }
}
