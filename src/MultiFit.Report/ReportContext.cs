using MultiFit.Engine;

namespace MultiFit.Report;

/// <summary>What a report takes beside the result. <paramref name="Engine"/> is the one that was scanned, still open.</summary>
internal sealed record ReportContext(IScanEngine? Engine)
{
    /// <summary>Whether individual rows may be plotted. If not, the engine is asked for none.</summary>
    public bool Points { get; init; } = true;

    /// <summary>What was scanned, for the heading: a file's name, a table or a job's scan.</summary>
    public string? Source { get; init; }

    /// <summary>Settings that the result does not know, such as the condition on the rows.</summary>
    public IReadOnlyList<(string Name, string Value)> Settings { get; init; } = [];

    public CancellationToken Cancellation { get; init; }

    /// <summary>Where rows to plot come from, if the report may have any.</summary>
    public IScanEngine? RowSource => Points ? Engine : null;
}
