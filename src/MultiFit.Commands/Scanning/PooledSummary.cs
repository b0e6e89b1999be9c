using MultiFit.Cohorts;
using MultiFit.Commands.Terminal;
using MultiFit.Results;
using MultiFit.Text;

namespace MultiFit.Commands.Scanning;

/// <summary>What pooling a cohort's samples shows. The word "shared" is kept for the effects that are.</summary>
internal static class PooledSummary
{
    private const int PairsShown = 6;

    public static void Write(TextWriter output, CohortResult cohort)
    {
        var findings = new PooledFindings(cohort);
        WriteList(output, "Shared effects (random-effects odds ratio, with its 95% interval):", findings.Shared, table =>
        {
            string spread = PooledFindings.Varies(table, cohort.Comparison) ? $"; but the samples differ, {Spread(table)}" : "";
            return $"{Trend(table)}: {Mean(table)}, adjusted p {table.PAdjusted}{spread}";
        });
        WriteList(output, "Where the samples differ, and no one odds ratio stands for them:", findings.Differing, table =>
            $"{table.Region}, {table.Region.X.Name} and {table.Region.Y.Name}: {Spread(table)}{OnAverage(table)}");
        WriteList(output, "Significant when pooled, but too few samples show it to speak for others:", findings.Unproven, table =>
            $"{Trend(table)}: {Mean(table)}, adjusted p {table.PAdjusted}");
        if (findings.Shared.Count + findings.Differing.Count + findings.Unproven.Count > 0)
            return;

        const string Heading = "Pooled over the samples (Cochran–Mantel–Haenszel, asymptotic):";
        PValue p = cohort.Pooled[0].PAdjusted;
        output.WriteParagraph(p.IsBelow(cohort.First.Options.Alpha)
            ? $"{Heading} p = {p}, but no effect reaches --min-odds-ratio."
            : $"{Heading} no evidence of an effect, p = {p}.");
    }

    private static void WriteList(
        TextWriter output, string heading, IReadOnlyList<PooledTable> tables, Func<PooledTable, string> line)
    {
        if (tables.Count == 0)
            return;
        output.WriteParagraph(heading);
        foreach (PooledTable table in tables.Take(PairsShown))
            output.WriteSafeLine($"  {line(table)}");
        output.WriteRest(tables.Count, PairsShown);
    }

    private static string Trend(PooledTable table) =>
        $"{table.Region}, {FindingText.Trend(table.Region.X, table.Region.Y, table.OddsRatio > 1)}";

    // Two samples that differ bound their mean only within many powers of ten.
    private static string OnAverage(PooledTable table) => table.Samples > 2 ? $"; on average {Mean(table)}" : "";

    private static string Mean(PooledTable table) => table.RandomEffects is { OddsRatioInterval: var (low, high) } random
        ? $"{ValueText.OddsRatio(random.OddsRatio)} ({ValueText.OddsRatio(low)} to {ValueText.OddsRatio(high)})"
        : $"{ValueText.OddsRatio(table.OddsRatio)} in one sample";

    private static string Spread(PooledTable table) =>
        $"from {ValueText.OddsRatio(table.SampleRange.Least)} to {ValueText.OddsRatio(table.SampleRange.Most)} "
        + $"(I² {table.RandomEffects!.ISquaredPercent}%)";
}
