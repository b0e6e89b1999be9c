using MultiFit.Cohorts;
using MultiFit.Commands.Terminal;
using MultiFit.IO.Writing;
using MultiFit.Results;
using MultiFit.Text;

namespace MultiFit.Commands.Scanning;

/// <summary>
/// A cohort's answer: whether its groups differ, which samples show dependence, what recurs, and what they share.
/// </summary>
internal static class CohortSummary
{
    private const int SamplesShown = 10, RegionsShown = 6, GroupsShown = 6;

    public static void Write(TextWriter output, ScanOutcome outcome)
    {
        CohortResult cohort = outcome.All;
        int tested = cohort.Samples.Count(sample => sample.Holm is not null), untested = cohort.Samples.Count - tested;
        if (cohort.Comparison is { } comparison)
            WriteComparison(output, comparison, Summary.Level(outcome.First));
        output.WriteLine(Headline(cohort, tested, untested));
        Summary.WriteScope(output, outcome);
        if (tested == 0)
            return;
        if (untested > 0)
        {
            output.WriteLine(
                $"{ValueText.Count(untested, "sample")} could not be tested, having too few complete rows or distinct values.");
        }

        WriteSamples(output, cohort);
        WriteRecurrences(output, cohort);
        PooledSummary.Write(output, cohort);
    }

    private static string Headline(CohortResult cohort, int tested, int untested)
    {
        string samples = ValueText.Count(tested, untested > 0 ? "tested sample" : "sample");
        string dependent = ValueText.Count(cohort.Samples.Count(sample => sample.RejectedByHolm));
        string p = $"p = {cohort.P} (Holm across samples, {Summary.Level(cohort.First)})";
        return cohort.Verdict switch
        {
            Verdict.Dependent => $"X and Y are dependent in {dependent} of {samples}: {p}.",
            Verdict.NoEvidence => $"No evidence of dependence in any one of {samples}: {p}.",
            _ => $"No table could be tested in any of {ValueText.Count(untested, "sample")}: "
                + "each has too few complete rows or distinct values.",
        };
    }

    private static void WriteComparison(TextWriter output, GroupComparison comparison, string level)
    {
        bool tested = comparison.Tables.Count > 0;
        output.WriteSafeLine(ComparisonText.Headline(comparison) + (tested ? $": p = {comparison.P} ({level})." : "."));
        if (tested)
            output.WriteSafeLine(ComparisonText.Basis(comparison));

        // With too few samples no table can differ, and the reader still wants to see the groups side by side.
        ComparedTable[] listed = comparison.TooFewSamples
            ? [.. comparison.Tables.DistinctBy(table => table.Region.Pair)]
            : [.. PairTurns.Of(comparison.Differing, table => table.Region.Pair)];
        if (listed.Length > 0)
        {
            string what = comparison.Rejected ? "Tables that differ" : "Each pair's largest difference, which is not significant";
            string rest = comparison.Groups.Count > GroupsShown ? $", for the first {GroupsShown} groups" : "";
            output.WriteParagraph($"{what}, with each group's odds ratio{rest}:");
            IEnumerable<string> groups = comparison.Groups.Take(GroupsShown)
                .Select(group => $"{group.Name} ({ValueText.Count(group.Samples.Count)})");
            string[] headings = ["pair", .. groups, "adjusted p", "region"];
            output.WriteColumns([headings, .. listed.Take(RegionsShown).Select(ComparedRow)]);
            output.WriteRest(listed.Length, RegionsShown);
        }

        output.WriteLine();
    }

    private static string[] ComparedRow(ComparedTable table) =>
    [
        $"{table.Region.X.Name} and {table.Region.Y.Name}",
        .. table.OddsRatios.Take(GroupsShown).Select(ValueText.OddsRatio),
        $"{table.PAdjusted}",
        $"{table.Region}",
    ];

    private static void WriteSamples(TextWriter output, CohortResult cohort)
    {
        string discoveries = ValueText.Count(cohort.Samples.Count(sample => sample.RejectedByBenjaminiHochberg));
        GroupComparison? comparison = cohort.Comparison;
        string[] Row(SampleResult sample) =>
        [
            sample.Label,
            .. comparison is null ? [] : new[] { comparison.GroupOf(sample) ?? "" },
            ValueText.Count(sample.Result.Rows),
            sample.Holm is null ? "not tested" : $"{sample.Result.P}",
            $"{sample.Holm}",
            $"{sample.BenjaminiHochberg}",
            StrongestPair(sample.Result),
        ];

        string[] group = comparison is null ? [] : [comparison.Grouping.GroupNoun];
        output.WriteParagraph($"Samples, the strongest first ({discoveries} significant by Benjamini–Hochberg):");
        output.WriteColumns([
            ["sample", .. group, "rows", "p", "Holm", "BH", "strongest pair"],
            .. cohort.StrongestFirst.Take(SamplesShown).Select(Row),
        ]);
        output.WriteRest(cohort.Samples.Count, SamplesShown);
    }

    private static string StrongestPair(ScanResult result) => result.DependentByStrength.FirstOrDefault() switch
    {
        null => "",
        { Strength: { } strength } pair => $"{pair.X.Name} and {pair.Y.Name}, strength {ValueText.Size(strength)}",
        var pair => $"{pair.X.Name} and {pair.Y.Name}",
    };

    private static void WriteRecurrences(TextWriter output, CohortResult cohort)
    {
        Recurrence[] recurring = [.. cohort.Recurrences.Where(each => each.Significant > 1).DistinctBy(each => each.Region.Pair)];
        if (recurring.Length == 0)
            return;
        output.WriteParagraph("What recurs (each pair's commonest region):");
        foreach (Recurrence each in recurring.Take(RegionsShown))
        {
            bool rises = each.Rising >= each.Falling;
            int against = Math.Min(each.Rising, each.Falling);
            string trend = FindingText.Trend(each.Region.X, each.Region.Y, rises);
            string samples = $"{ValueText.Count(each.Significant - against)} of {ValueText.Count(each.Tested, "sample")}";
            string others = against > 0 ? $", and {(rises ? "falls" : "rises")} in {ValueText.Count(against)}" : "";
            output.WriteSafeLine($"  {each.Region}, {trend} in {samples}{others}");
        }

        output.WriteRest(recurring.Length, RegionsShown);
    }
}
