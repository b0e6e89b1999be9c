using MultiFit.Commands.Scanning;
using MultiFit.Commands.Terminal;
using MultiFit.Engine;
using MultiFit.IO.Writing;
using MultiFit.Spark;
using MultiFit.Tables.Paths;
using MultiFit.Text;

namespace MultiFit.Commands.Jobs;

/// <summary>Runs a job's scans in order. One that fails does not stop the others.</summary>
internal sealed class JobRunner(JobFile job, JobSettings settings, ISqlSession? session, CommandContext context, bool verbose)
{
    // Each local output, with the scan that writes it.
    private readonly Dictionary<string, string> claimed = [];

    public int Run(bool quiet) => ForEachScan("finished", plan =>
    {
        ScanOutcome outcome = new ScanRunner(plan, session, context).Run(quiet);
        Summary.Write(context.Output, outcome, plan.Options);
        return ScanRunner.ExitCodeOf(plan, outcome);
    });

    public int DryRun()
    {
        context.Output.WriteLine($"A dry run {(session is null ? "in process" : "on Spark")}: no row is read, and nothing is written.");
        foreach ((string name, string value) in job.Parameters)
            context.Output.WriteSafeLine($"  {name} = {RunRecord.WithoutSecrets(value)}");
        context.Output.WriteLine();
        return ForEachScan("ready", plan =>
        {
            ScanColumns columns = new ScanRunner(plan, session, context).DryRun();
            context.Output.WriteColumns([
                ["reads", plan.Request.Table ?? string.Join(", ", plan.Request.Inputs.Select(RunRecord.WithoutSecrets))],
                ["X", string.Join(", ", columns.X.Select(column => column.Name))],
                ["Y", string.Join(", ", columns.Y.Select(column => column.Name))],
                .. plan.Arguments.Select(argument => RunRecord.WithoutSecrets(argument).Split('=', 2))
                    .Where(flag => flag[0] is not ("--x" or "--y" or "--table"))
                    .Select(flag => new[] { flag[0], flag.ElementAtOrDefault(1) ?? "" }),
            ]);
            return ExitCode.Finished;
        });
    }

    private int ForEachScan(string success, Func<ScanPlan, int> action)
    {
        var codes = new List<int>();
        foreach (JobScan scan in job.Scans)
        {
            context.Output.WriteLine($"== {scan.Name} ==");
            context.Output.Flush();
            try
            {
                ScanPlan plan = settings.PlanOf(job, scan);
                ClaimOutputs(plan);
                codes.Add(action(plan));
            }
            catch (Exception failure) when (!context.Cancellation.IsCancellationRequested)
            {
                codes.Add(Failures.Report(failure, context, verbose, $"{scan.Name}: "));
            }

            context.Output.WriteLine();
        }

        string[] Named(Func<int, bool> wanted) => [.. job.Scans.Where((_, i) => wanted(codes[i])).Select(scan => scan.Name)];
        string[] failed = Named(code => code is ExitCode.Failed or ExitCode.BadInput), alerting = Named(code => code == ExitCode.Alert);
        context.Output.WriteLine(
            $"{codes.Count - failed.Length} of {ValueText.Count(codes.Count, "scan")} {success}."
            + (failed.Length > 0 ? $" Failed: {string.Join(", ", failed)}." : "")
            + (alerting.Length > 0 ? $" Alert: {string.Join(", ", alerting)}." : ""));

        // A failure outranks an alert: 1 before 2 before 3.
        return codes.Where(code => code != ExitCode.Finished).DefaultIfEmpty(ExitCode.Finished).Min();
    }

    private void ClaimOutputs(ScanPlan plan)
    {
        foreach (string place in new[] { plan.Out, plan.Tables, plan.Report, plan.Checkpoint }.OfType<string>().Where(place => !LakeUri.Is(place)))
        {
            string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(place));
            if (!claimed.TryAdd(full, plan.Name!) && claimed[full] != plan.Name)
                throw new InputException($"'{place}' is also written by the scan '{claimed[full]}'. Give each scan its own.");
        }
    }
}
