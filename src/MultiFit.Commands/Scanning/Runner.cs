using MultiFit.Commands.Clusters;
using MultiFit.Commands.Guarding;
using MultiFit.Commands.Outputs;
using MultiFit.Commands.Terminal;
using MultiFit.Engine;
using MultiFit.IO;
using MultiFit.IO.Reading;
using MultiFit.IO.Writing;
using MultiFit.Report.Text;
using MultiFit.Spark;
using MultiFit.Spark.Engine;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Paths;
using MultiFit.Text;

namespace MultiFit.Commands.Scanning;

/// <summary>
/// The steps that every planned run takes, in this order: resolve, guard the outputs, load, and at the end tell.
/// </summary>
internal abstract class Runner(ScanPlan plan, ISqlSession? session, CommandContext context)
{
    protected ScanPlan Plan => plan;

    protected ISqlSession? Session => session;

    protected CommandContext Context => context;

    protected ResultOutputs Outputs { get; } = new(plan.To, session, context.Cancellation);

    /// <summary>What a report tells of a run. It is passed around, so it names the inputs without their folders.</summary>
    public static ReportContext ReportContextOf(RunRecord run, IEnumerable<string> warnings)
    {
        const int InputsNamed = 3;
        static string NameOf(string input) =>
            input == "-" ? InputFile.StandardInputName : Path.GetFileName(input.TrimEnd('/', '\\'));
        TableRequest request = run.Request;
        (string Name, string? Value)[] settings =
            [("Where", request.Where), ("By", request.ByFile ? "file" : request.By), ("Engine", run.Engine)];
        IEnumerable<(string Name, string? Value)> given = settings.Where(each => each.Value is not null);
        return new ReportContext
        {
            Source = request.Table ?? ValueText.FirstFew([.. run.Inputs.Select(NameOf)], InputsNamed),
            Settings = [.. given.Select(each => (each.Name, Secrets.Redact(each.Value!)))],
            Warnings = [.. warnings.Select(Secrets.Redact)],
        };
    }

    /// <summary>Makes every check that needs no row and writes nothing, and gives the columns that would be read.</summary>
    public abstract ScanColumns DryRun();

    protected IResolvedTable Resolve() => session is null
        ? LocalTable.Resolve(plan.Request with { Threads = plan.Options.Threads }, context.Cancellation)
        : SparkTable.Resolve(session, plan.Request, context.Cancellation, plan: plan.OnSpark);

    protected void GuardOutputs(IEnumerable<string> folderTables)
    {
        List<Output> planned = Outputs.Planned(folderTables);
        if (plan.Checkpoint is not null)
            planned.Add(GrowingFolder.OfCheckpoint(plan.Checkpoint));
        plan.Guard(context.Cancellation).Check(planned);
    }

    /// <summary>Tells which plan a table on Spark took, and starts the run's record.</summary>
    protected RunRecord Loaded(
        IResolvedTable table, string engine, DateTime started, TimeSpan reading, ProgressDisplay progress, bool quiet) =>
        new(RunRecord.NewId(started), started, plan.Request, engine)
        {
            Plan = PlanNote.Announce(table, progress, context, quiet),
            Scan = plan.Name,
            Parameters = plan.Parameters,
            Arguments = plan.Arguments,
            Files = table.FileCount,
            Reading = reading,
        };

    protected void Finish(IEnumerable<string> warnings, bool quiet)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        WriteWarnings(warnings);
        foreach (string place in quiet ? [] : Outputs.Written)
            context.Error.WriteSafeLine($"wrote {place}");
    }

    protected void WriteWarnings(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            context.Error.WriteSafeLine($"warning: {(plan.Name is null ? "" : $"{plan.Name}: ")}{warning}");
    }
}
