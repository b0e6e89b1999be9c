using MultiFit.Commands.Alerts;
using MultiFit.Commands.Guarding;
using MultiFit.Commands.Outputs;
using MultiFit.Commands.Studies;
using MultiFit.IO;
using MultiFit.IO.Writing;
using MultiFit.Spark.Engine;

namespace MultiFit.Commands.Scanning;

/// <summary>One scan as the user asked for it, on the command line or in a job file.</summary>
internal sealed record ScanPlan(TableRequest Request, ScanOptions Options, IReadOnlyList<string> Arguments)
{
    public string? Name { get; init; }

    public IReadOnlyDictionary<string, string>? Parameters { get; init; }

    /// <summary>The command that runs it.</summary>
    public string Command => Request.Pairs is null ? "scan" : "pairs";

    public ScanKind Kind => !Request.IsCohort ? ScanKind.Plain : Study.Compare is null ? ScanKind.Cohort : ScanKind.Comparison;

    public StudyPlan Study { get; init; } = new();

    /// <summary>Null if the user has not chosen, and may want advice.</summary>
    public KeptTables? Kept { get; init; }

    /// <summary>The job file, and what its other scans read.</summary>
    public IReadOnlyList<string> JobInputs { get; init; } = [];

    public Destinations To { get; init; } = new();

    public bool NoPoints { get; init; }

    public bool NoGaps { get; init; }

    public PlanRequest OnSpark { get; init; } = new();

    public string? Checkpoint { get; init; }

    public AlertRules Alerts { get; init; } = new();

    /// <summary>The guard of all that this scan reads. A baseline is an earlier result, which the next may replace.</summary>
    public OutputGuard Guard(CancellationToken cancellation) => new(Command, To.Overwrite, cancellation)
    {
        Inputs = Request.Reads,
        NeighboursInputs = Alerts.Baseline is { } baseline && File.Exists(baseline) ? [.. JobInputs, baseline] : JobInputs,
    };
}
