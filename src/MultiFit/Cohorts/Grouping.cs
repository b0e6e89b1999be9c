namespace MultiFit;

/// <summary>The groups of a cohort's samples, such as treated and control.</summary>
/// <param name="Groups">Each sample's group, by its key. A sample that is not here is left out of the comparison.</param>
public sealed record Grouping(IReadOnlyDictionary<string, string> Groups)
{
    /// <summary>Each sample's pair or block, such as its donor. If set, samples are compared only within their own.</summary>
    public IReadOnlyDictionary<string, string>? Blocks { get; init; }

    /// <summary>What the groups are, such as "treatment", for results and messages.</summary>
    public string? Column { get; init; }

    /// <summary>What the blocks are, such as "donor".</summary>
    public string? Within { get; init; }

    /// <summary>What was amiss in the sheet that these came from.</summary>
    internal IReadOnlyList<string> Warnings { get; init; } = [];

    internal string GroupNoun => Column ?? "group";

    internal string BlockNoun => Within ?? "block";
}
