using System.Diagnostics;
using MultiFit.Cohorts;
using MultiFit.Commands.Baselines;
using MultiFit.Commands.Checkpoints;
using MultiFit.Commands.Clusters;
using MultiFit.Commands.Guarding;
using MultiFit.Commands.Lakes;
using MultiFit.Commands.Outputs;
using MultiFit.Commands.Terminal;
using MultiFit.Engine;
using MultiFit.IO.Reading;
using MultiFit.IO.Writing;
using MultiFit.Scanning;
using MultiFit.Spark;
using MultiFit.Spark.Engine;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Paths;
using MultiFit.Text;

namespace MultiFit.Commands.Scanning;

/// <summary>Runs one planned scan, on Spark if there is a session: checks, reading, the scan, the baseline and the outputs.</summary>
internal sealed class ScanRunner(ScanPlan plan, ISqlSession? session, CommandContext context)
{
    private readonly ResultOutputs outputs = new(plan.To, session, context.Cancellation);
    private readonly List<string> warnings = [];

    public static int ExitCodeOf(ScanPlan plan, ScanOutcome outcome) =>
        (plan.FailOnDependence && outcome.DependentPairs.Any()) || (plan.FailOnChange && outcome.Changes?.Count > 0) ? ExitCode.Alert : ExitCode.Finished;

    /// <summary>Makes every check that needs no row and writes nothing, and gives the columns that would be scanned.</summary>
    public ScanColumns DryRun()
    {
        using IResolvedTable table = Resolve();
        Check(table);
        WriteWarnings(warnings);
        return table.Columns;
    }

    public ScanOutcome Run(bool quiet)
    {
        DateTime started = DateTime.UtcNow;
        ScanOutcome outcome;
        using (var progress = new ProgressDisplay(context, quiet))
        {
            var clock = Stopwatch.StartNew();
            using IResolvedTable table = Resolve();
            Baseline? baseline = Check(table);
            using IScanEngine engine = table.Load(progress, context.Cancellation);
            string? sparkPlan = PlanNote.Announce(table, progress, context, quiet);
            TimeSpan reading = clock.Elapsed;
            IScanEngine scanned = plan.Checkpoint is null ? engine : Resume(engine, plan.Checkpoint, quiet, progress);
            IReadOnlyList<ScanResult> results = Scanner.Run(scanned, plan.Options, progress, context.Cancellation);
            ScanDetails.Add(scanned, results, ChosenRows.Scope(plan.Request, table), context.Cancellation);
            CohortResult all = CohortAnalysis.Of(engine.Samples, results);
            outcome = new ScanOutcome(all, plan.Request.IsCohort)
            {
                OtherWarnings = [.. scanned.Warnings.Concat(warnings).Select(Secrets.Redact)],
                Run = new RunRecord(RunRecord.NewId(started), started, plan.Request, engine.Name)
                {
                    Plan = sparkPlan,
                    Scan = plan.Name,
                    Parameters = plan.Parameters,
                    Arguments = plan.Arguments,
                    Files = table.FileCount,
                    Reading = reading,
                    Scanning = clock.Elapsed - reading,
                },
            };
            outcome = baseline?.Compare(outcome) ?? outcome;
            if (!plan.To.IsEmpty)
                outputs.Write(new ScanFiles(plan, context.Cancellation).Of(outcome, engine), progress);
        }

        context.Cancellation.ThrowIfCancellationRequested();
        WriteWarnings(outcome.Warnings);
        foreach (string place in quiet ? [] : outputs.Written)
            context.Error.WriteSafeLine($"wrote {place}");
        return outcome;
    }

    private IResolvedTable Resolve() => session is null
        ? LocalTable.Resolve(plan.Request with { Threads = plan.Options.Threads }, context.Cancellation)
        : SparkTable.Resolve(session, plan.Request, context.Cancellation, plan: plan.OnSpark);

    private Baseline? Check(IResolvedTable table)
    {
        OptionRules.Check(plan.Options, table.Columns);
        List<Output> planned = outputs.Planned(ResultTables.NamesInFolder(plan.Kind));
        if (plan.Checkpoint is not null)
            planned.Add(GrowingFolder.OfCheckpoint(plan.Checkpoint));
        plan.Guard(context.Cancellation).Check(planned);
        return LoadBaseline();
    }

    private CheckpointedEngine Resume(IScanEngine engine, string folder, bool quiet, ProgressDisplay progress)
    {
        var resumed = new CheckpointedEngine(engine, folder, plan.Options, context.Cancellation);
        progress.Clear();
        if (resumed.SavedResolutions > 0 && !quiet)
            context.Error.WriteLine($"resuming from the checkpoint, which holds {ValueText.Count(resumed.SavedResolutions, "resolution")}");
        return resumed;
    }

    private Baseline? LoadBaseline()
    {
        if (plan.Baseline is not { } place)
            return null;
        bool isFolder = LakeUri.Is(place) ? !place.EndsWith(".json", StringComparison.OrdinalIgnoreCase) : Directory.Exists(place);
        if (isFolder && session is not null && LakeUri.Is(place))
            place = LatestRunIn(place, session) ?? place;
        string file = isFolder ? $"{place.TrimEnd('/')}/{OwnOutput.Result}" : place, shown = file;
        if (SmallFile.ReadIfPresent(file, session, context.Cancellation) is { } json)
            return Baseline.Parse(json, shown, plan.Request.IsCohort);
        if (!plan.AllowMissingBaseline)
            throw new InputException($"The baseline '{shown}' does not exist. For a first run, add --allow-missing-baseline.");
        warnings.Add($"The baseline '{shown}' does not exist, so nothing was compared.");
        return null;
    }

    // Each run in a lake has a folder of its own, whose name a job cannot know.
    private string? LatestRunIn(string folder, ISqlSession spark) => new LakeWriter(spark).LatestRun(folder, context.Cancellation);

    private void WriteWarnings(IEnumerable<string> all)
    {
        foreach (string warning in all)
            context.Error.WriteSafeLine($"warning: {(plan.Name is null ? "" : $"{plan.Name}: ")}{warning}");
    }
}
