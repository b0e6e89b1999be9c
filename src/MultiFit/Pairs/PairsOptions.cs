namespace MultiFit;

/// <summary>The settings of <see cref="Independence.Pairs"/>.</summary>
public sealed record PairsOptions
{
    /// <summary>The name of the one column to pair with each of the others. By default all pairs are tested.</summary>
    public string? Target { get; init; }

    /// <summary>Whether to test if a column's being missing depends on the others. The default is true.</summary>
    public bool Gaps { get; init; } = true;

    /// <summary>Whether to take even the columns that look like identifiers, such as one that numbers the rows.</summary>
    public bool KeepIdentifiers { get; init; }

    /// <summary>The level: a pair is dependent if its p-value, after Holm's adjustment across all pairs, is below it.</summary>
    public double Alpha { get; init; } = 0.05;

    /// <summary>How many threads work at once. The default is one a core. No result depends on it.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// Whether every pair keeps its grid, so that all its tests can be listed, and not only the strongest pairs.
    /// </summary>
    internal bool KeepAllGrids { get; init; }
}
