namespace MultiFit.IO.Writing;

/// <summary>The pairs of a table, with what a run knows beside them.</summary>
internal sealed record PairsOutcome(PairsResult Result)
{
    public RunRecord? Run { get; init; }

    public Review? Review { get; init; }

    /// <summary>What the user should know about how the data was read.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
