using MultiFit.Results;
using MultiFit.Text;

namespace MultiFit.IO.Writing;

/// <summary>A cohort's warnings. Each sample keeps its own; here the like ones are told once.</summary>
internal static class CohortWarnings
{
    private const int MostKinds = 8, KeysNamed = 3;

    public static IEnumerable<string> Of(CohortResult cohort)
    {
        List<string> general = ScanWarnings.OfOptions(cohort.First.Options);
        var kinds = cohort.Samples
            .SelectMany(sample => sample.Result.Warnings.Except(general).Select(warning => (sample.Label, Warning: warning)))
            .GroupBy(each => KindOf(each.Warning))
            .ToList();
        foreach (var kind in kinds.Take(MostKinds))
        {
            string[] others = [.. kind.Skip(1).Select(each => $"'{each.Label}'")];
            string likewise = others.Length == 0 ? "" : $" Likewise {ValueText.FirstFew(others, KeysNamed)}.";
            yield return $"Sample '{kind.First().Label}': {kind.First().Warning}{likewise}";
        }

        if (kinds.Count > MostKinds)
        {
            yield return $"There are {ValueText.Count(kinds.Count - MostKinds, "more kind")} of warning. "
                + "The JSON result has each sample's own.";
        }

        foreach (string warning in general.Concat(cohort.Comparison?.Warnings ?? []))
            yield return warning;
    }

    // A warning without its figures, but with the names that it quotes.
    private static string KindOf(string warning) =>
        string.Concat(warning.Split('\'').Select((part, i) => i % 2 == 1 ? part : WithoutFigures(part)));

    private static string WithoutFigures(string text) =>
        string.Concat(text.Where(letter => !char.IsAsciiDigit(letter) && letter != ','));
}
