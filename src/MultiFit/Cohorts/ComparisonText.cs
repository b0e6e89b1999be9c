using MultiFit.Text;

namespace MultiFit.Cohorts;

/// <summary>A comparison of groups in words, the same in the summary and the report.</summary>
internal static class ComparisonText
{
    private const int GroupsNamed = 4;

    /// <summary>With no full stop.</summary>
    public static string Headline(GroupComparison comparison)
    {
        string groups = comparison.Groups.Count <= GroupsNamed
            ? ValueText.List([.. comparison.Groups.Select(group => group.Name)])
            : $"the {ValueText.Count(comparison.Groups.Count)} groups";
        return comparison switch
        {
            { Tables.Count: 0 } => "The groups could not be compared",
            { Rejected: true } => $"The dependence differs between {groups}",
            { TooFewSamples: true } => $"Too few samples to tell whether the dependence differs between {groups}",
            _ => $"No evidence that the dependence differs between {groups}",
        };
    }

    /// <summary>What the p-value rests on, as a sentence.</summary>
    public static string Basis(GroupComparison comparison)
    {
        Grouping grouping = comparison.Grouping;
        string samples = ValueText.Count(comparison.Groups.Sum(group => group.Samples.Count), "sample");
        string within = grouping.Blocks is null ? "" : $" within each {grouping.BlockNoun}";
        string count = ValueText.Count(comparison.Relabellings);
        string relabellings = comparison.AllRelabellings ? $"all {count}" : $"{count} random";
        return $"{samples} were compared by {grouping.GroupNoun}{within} in {ValueText.Count(comparison.Tables.Count, "table")}, "
            + $"against {relabellings} relabellings.";
    }
}
