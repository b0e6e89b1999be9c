using System.Globalization;
using MultiFit.Text;

namespace MultiFit.Cohorts;

/// <summary>Which samples a comparison takes, and each one's group and block. It depends on no sample's effects.</summary>
internal sealed class GroupDesign
{
    private const int KeysNamed = 10;

    /// <summary>Places the samples of these keys.</summary>
    public GroupDesign(IEnumerable<string> keys, Grouping grouping)
    {
        List<string> taken = [.. keys];
        LeaveOut(taken, key => !grouping.Groups.ContainsKey(key), $"having no {grouping.GroupNoun}");
        if (grouping.Blocks is { } blocks)
            LeaveOut(taken, key => !blocks.ContainsKey(key), $"having no {grouping.BlockNoun}");

        string[] present = [.. taken.Select(key => grouping.Groups[key]).Distinct()];
        string BlockName(string key) => grouping.Blocks?[key] ?? "";
        HashSet<string> mixed = [.. taken.GroupBy(BlockName, key => grouping.Groups[key])
            .Where(block => block.Distinct().Count() > 1)
            .Select(block => block.Key)];
        if (present.Length < 2)
        {
            string found = present is [var only] ? $"every sample's is '{only}'" : "no sample has one";
            Obstacle = $"A comparison needs samples that differ in {grouping.GroupNoun}, and {found}.";
        }
        else if (mixed.Count == 0)
        {
            Obstacle = $"No {grouping.BlockNoun} has samples that differ in {grouping.GroupNoun}, so nothing can be compared "
                + "within one. If each has one sample, leave out --within. If each has several, make them one sample: "
                + $"--by {grouping.BlockNoun}.";
        }
        else
        {
            string why = $"as no other {grouping.GroupNoun} has a sample of the same {grouping.BlockNoun}";
            LeaveOut(taken, key => !mixed.Contains(BlockName(key)), why);
        }

        Keys = taken;
        (GroupNames, GroupOf) = Numbered(taken.ConvertAll(key => grouping.Groups[key]));
        BlockOf = Numbered(taken.ConvertAll(BlockName)).Numbers;
        Warnings.AddRange(OneNumberInTwoSpellings(grouping));
    }

    public IReadOnlyList<string> Keys { get; }

    /// <summary>Numbers, such as doses, by their values; then other names in ordinal order.</summary>
    public string[] GroupNames { get; }

    public int[] GroupOf { get; }

    public int[] BlockOf { get; }

    /// <summary>Why these samples cannot be compared, if they cannot.</summary>
    public string? Obstacle { get; }

    public List<string> Warnings { get; } = [];

    public static string Named(IEnumerable<string> keys) => ValueText.FirstFew([.. keys.Select(key => $"'{key}'")], KeysNamed);

    public static string LeftOut(IReadOnlyCollection<string> keys, string why) =>
        $"The comparison leaves out {ValueText.Count(keys.Count, "sample")}, {why}: {Named(keys)}.";

    private static (string[] Names, int[] Numbers) Numbered(List<string> labels)
    {
        IOrderedEnumerable<string> byValue = labels.Distinct().OrderBy(label => NumberIn(label) ?? double.PositiveInfinity);
        string[] names = [.. byValue.ThenBy(label => label, StringComparer.Ordinal)];
        Dictionary<string, int> numbers = names.Index().ToDictionary(name => name.Item, name => name.Index);
        return (names, [.. labels.Select(label => numbers[label])]);
    }

    private static double? NumberIn(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    private IEnumerable<string> OneNumberInTwoSpellings(Grouping grouping) =>
        from alike in GroupNames.GroupBy(NumberIn)
        where alike.Key is not null && alike.Count() > 1
        select $"The {grouping.GroupNoun} values {Named(alike)} count as different groups. If they are one, spell them alike.";

    private void LeaveOut(List<string> keys, Predicate<string> unfit, string why)
    {
        List<string> gone = keys.FindAll(unfit);
        keys.RemoveAll(unfit);
        if (gone.Count > 0)
            Warnings.Add(LeftOut(gone, why));
    }
}
