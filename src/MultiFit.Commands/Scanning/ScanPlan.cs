using MultiFit.IO;
using MultiFit.IO.Writing;

namespace MultiFit.Commands.Scanning;

/// <summary>One scan as the user asked for it, on the command line or in a job file.</summary>
internal sealed record ScanPlan(TableRequest Request, ScanOptions Options, IReadOnlyList<string> Arguments)
{
    public string? Name { get; init; }

    public IReadOnlyDictionary<string, string>? Parameters { get; init; }

    public ScanKind Kind => Request.IsCohort ? ScanKind.Cohort : ScanKind.Plain;

    public string? Out { get; init; }

    public string? Tables { get; init; }

    public string? Report { get; init; }

    public bool NoPoints { get; init; }

    public string? Checkpoint { get; init; }

    public string? Baseline { get; init; }

    public bool AllowMissingBaseline { get; init; }

    public bool FailOnDependence { get; init; }

    public bool FailOnChange { get; init; }
}
