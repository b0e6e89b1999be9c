using MultiFit.Commands.Terminal;
using MultiFit.IO.Writing;
using MultiFit.Results;
using MultiFit.Text;

namespace MultiFit.Commands.Scanning;

/// <summary>A cohort's answer: which samples show dependence, what recurs, and what the samples share.</summary>
internal static class CohortSummary
{
    private const int SamplesShown = 10, RegionsShown = 6;

    public static void Write(TextWriter output, ScanOutcome outcome)
    {
        CohortResult cohort = outcome.All;
        int tested = cohort.Samples.Count(sample => sample.Holm is not null), untested = cohort.Samples.Count - tested;
        string samples = ValueText.Count(tested, untested > 0 ? "tested sample" : "sample"), level = $"Holm across samples, {Summary.Level(outcome.First)}";
        output.WriteLine(cohort.Verdict switch
        {
            Verdict.Dependent =>
                $"X and Y are dependent in {ValueText.Count(cohort.Samples.Count(sample => sample.RejectedByHolm))} of {samples}: p = {cohort.P} ({level}).",
            Verdict.NoEvidence => $"No evidence of dependence in any one of {samples}: p = {cohort.P} ({level}).",
            _ => $"No table could be tested in any of {ValueText.Count(untested, "sample")}: each has too few complete rows or distinct values.",
        });
        Summary.WriteScope(output, outcome);
        if (tested == 0)
            return;
        if (untested > 0)
            output.WriteLine($"{ValueText.Count(untested, "sample")} could not be tested, having too few complete rows or distinct values.");

        WriteSamples(output, cohort);
        WriteRecurrences(output, cohort);
        WritePooled(output, cohort);
    }

    private static void WriteSamples(TextWriter output, CohortResult cohort)
    {
        int discoveries = cohort.Samples.Count(sample => sample.RejectedByBenjaminiHochberg);
        output.WriteParagraph($"Samples, the strongest first ({ValueText.Count(discoveries)} significant by Benjamini–Hochberg):");
        output.WriteColumns([
            ["sample", "rows", "p", "Holm", "BH", "strongest pair"],
            .. cohort.Samples.OrderBy(sample => sample.Holm is null).ThenBy(sample => sample.Result.P.Log).Take(SamplesShown).Select(sample => new[]
            {
                sample.Label,
                ValueText.Count(sample.Result.Rows),
                sample.Holm is null ? "not tested" : $"{sample.Result.P}",
                $"{sample.Holm}",
                $"{sample.BenjaminiHochberg}",
                sample.Result.Pairs.FirstOrDefault(pair => pair.Dependent) is { } pair ? $"{pair.X.Name} and {pair.Y.Name}" : "",
            }),
        ]);
        output.WriteRest(cohort.Samples.Count, SamplesShown);
    }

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
            output.WriteSafeLine(
                $"  {each.Region}, {FindingText.Trend(each.Region.X, each.Region.Y, rises)} in {ValueText.Count(each.Significant - against)} of "
                + ValueText.Count(each.Tested, "sample") + (against > 0 ? $", and {(rises ? "falls" : "rises")} in {ValueText.Count(against)}" : ""));
        }

        output.WriteRest(recurring.Length, RegionsShown);
    }

    private static void WritePooled(TextWriter output, CohortResult cohort)
    {
        const string Heading = "Pooled over the samples (Cochran–Mantel–Haenszel, asymptotic):";
        PooledTable[] shared = [.. cohort.Pooled.Where(table => table.Reported).DistinctBy(table => table.Region.Pair)];
        PValue p = cohort.Pooled[0].PAdjusted;
        output.WriteParagraph(shared.Length > 0 ? Heading
            : p.IsBelow(cohort.First.Options.Alpha) ? $"{Heading} p = {p}, but no shared effect reaches --min-odds-ratio."
            : $"{Heading} no evidence of a shared effect, p = {p}.");
        foreach (PooledTable table in shared.Take(RegionsShown))
        {
            output.WriteSafeLine(
                $"  {table.Region}, {FindingText.Trend(table.Region.X, table.Region.Y, table.OddsRatio > 1)}: "
                + $"odds ratio {ValueText.OddsRatio(table.OddsRatio)}, adjusted p {table.PAdjusted}");
        }

        output.WriteRest(shared.Length, RegionsShown);
    }
}
