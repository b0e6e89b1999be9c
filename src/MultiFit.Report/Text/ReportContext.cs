namespace MultiFit.Report.Text;

/// <summary>What a report's opening tells that the result does not know.</summary>
internal sealed record ReportContext
{
    /// <summary>What was scanned, for the heading: a file's name, a table or a job's scan.</summary>
    public string? Source { get; init; }

    /// <summary>Such as the condition on the rows, and the engine.</summary>
    public IReadOnlyList<(string Name, string Value)> Settings { get; init; } = [];

    /// <summary>What the user should know about how the data was read.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What changed since the baseline, a line each.</summary>
    public IReadOnlyList<string> Alerts { get; init; } = [];

    public StrengthHistory? History { get; init; }
}
