using MultiFit.Results;
using MultiFit.Text;

namespace MultiFit.Report.Text;

/// <summary>A cohort's verdict in plain words.</summary>
internal static class CohortOpening
{
    public static Opening Of(CohortResult cohort)
    {
        List<ScanResult> all = [.. cohort.Samples.Select(sample => sample.Result)];
        List<ScanResult> tested = all.FindAll(result => result.Tested > 0);
        int dependent = cohort.Samples.Count(sample => sample.RejectedByHolm);
        string share = $"{ValueText.Count(dependent)} of {ValueText.Count(all.Count, "sample")}";
        string headline = cohort.Verdict switch
        {
            Verdict.Dependent => $"{Opening.SidesOf(cohort.First)} are dependent in {share}",
            Verdict.NoEvidence => "No evidence of dependence in any one sample",
            _ => "No sample could be tested",
        };
        (string, string)[] facts =
        [
            ("Smallest p across samples", tested.Count == 0 ? "none" : cohort.P.ToString()),
            ("Samples tested", $"{ValueText.Count(tested.Count)} of {ValueText.Count(all.Count)}"),
            ("Rows scanned", ValueText.Count(all.Sum(result => result.Rows))),
            ("Incomplete rows dropped", ValueText.Count(all.Sum(result => result.RowsDropped))),
            ("Tables tested", ValueText.Count(all.Sum(result => result.Tested))),
        ];
        string lead = tested.Count == 0
            ? "No sample had enough rows for a table, so this scan says nothing about dependence."
            : Lead(cohort, dependent);
        return new Opening(headline, lead, facts, WarningsOf(cohort), Opening.SettingsOf(tested.Count > 0 ? tested : all));
    }

    private static string Lead(CohortResult cohort, int dependent)
    {
        int discoveries = cohort.Samples.Count(sample => sample.RejectedByBenjaminiHochberg);
        string samples = $"Each sample was scanned as if alone. At α = {Opening.Number(cohort.First.Options.Alpha)}, "
            + $"independence is rejected in {ValueText.Count(dependent, "sample")} after Holm's adjustment, "
            + $"and in {ValueText.Count(discoveries)} after Benjamini–Hochberg's.";
        List<CohortRegion> shared =
            [.. cohort.Pooled.Where(table => table.Reported).Select(table => table.Region).DistinctBy(region => region.Pair)];
        if (shared.Count == 0)
            return $"{samples} The pooled test reports no effect that the samples share.";
        string names = Opening.Several(shared.Select(region => Opening.NameOf(region.X, region.Y)), shared.Count, listed: 4);
        return $"{samples} The pooled test, which is asymptotic, finds a shared effect in {names}.";
    }

    // Samples that have the same warning share one line.
    private static List<string> WarningsOf(CohortResult cohort)
    {
        List<string> general = ScanWarnings.OfOptions(cohort.First.Options);
        var particular = cohort.Samples
            .SelectMany(sample => sample.Result.Warnings.Except(general).Select(warning => (Warning: warning, sample.Label)))
            .GroupBy(each => each.Warning, each => DisplayText.Of(each.Label, 60))
            .Select(samples => $"In {Opening.Several(samples, samples.Count(), listed: 4)}: {samples.Key}");
        return [.. general, .. particular];
    }
}
