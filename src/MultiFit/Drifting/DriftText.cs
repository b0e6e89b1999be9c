using System.Globalization;
using MultiFit.Text;

namespace MultiFit.Drifting;

/// <summary>The words that all kinds of alert share.</summary>
internal static class DriftText
{
    /// <summary>A smaller distance would not show in whole percents.</summary>
    public const double LeastTold = 0.005;

    private const int MostNamed = 3;

    public static string In(string? group) => group is null ? "" : $" in sample {group}";

    public static string Headline(DriftResult result)
    {
        static string Some(IReadOnlyList<Movement> all, string noun) => all.Count(each => each.Drifted) is var count && count == 0
            ? $"none of {ValueText.Count(all.Count, noun)}"
            : $"{ValueText.Count(count)} of {ValueText.Count(all.Count, noun)}";
        string text = $"{Some(result.Columns, "column")} drifted, and {Some(result.Pairs, "pair")} changed in dependence";
        return char.ToUpperInvariant(text[0]) + text[1..];
    }

    /// <summary>Whole percents, but none that makes some look like none or all.</summary>
    public static string Percent(double share) => share switch
    {
        > 0 and < 0.0005 => "under 0.1%",
        > 0.9995 and < 1 => "over 99.9%",
        _ => (100 * share).ToString(share is < 0.095 or > 0.99 ? "0.#" : "0", CultureInfo.InvariantCulture) + "%",
    };

    /// <summary>"a, b and c", or "a, b, c and 7 more".</summary>
    public static string Few(IEnumerable<string> names) => names.Distinct().ToArray() is var all && all.Length > MostNamed
        ? ValueText.FirstFew(all, MostNamed)
        : ValueText.List(all);

    /// <summary>"60 times as much", or "1/60 as much".</summary>
    public static string Times(double ratio, string ending) => ratio switch
    {
        >= 1 => $"{TwoDigits(ratio)} times as {ending}",
        > 0.2 => $"{Percent(ratio)} as {ending}",
        _ => $"1/{TwoDigits(1 / ratio)} as {ending}",
    };

    private static string TwoDigits(double value) =>
        ValueText.Number(double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), 2);
}
