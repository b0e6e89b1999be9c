using MultiFit.Text;

namespace MultiFit.Report.Text;

/// <summary>A scan's verdict in plain words.</summary>
internal static class ScanOpening
{
    public static Opening Of(ScanResult result)
    {
        (string headline, string lead) = result.Verdict switch
        {
            Verdict.Dependent => ($"{Opening.SidesOf(result)} are dependent", WhatDepends(result)),
            Verdict.NoEvidence => ("No evidence of dependence", WhatCouldHide(result)),
            _ => ("Nothing could be tested",
                "No table had enough rows to be tested, so this scan says nothing about dependence, for or against."),
        };
        (string, string)[] facts =
        [
            ("Global p", result.Tested == 0 ? "none" : result.P.ToString()),
            ("Rows scanned", ValueText.Count(result.Rows)),
            ("Incomplete rows dropped", ValueText.Count(result.RowsDropped)),
            ("Tables tested", ValueText.Count(result.Tested)),
            ("Significant tables", ValueText.Count(result.Pairs.Sum(pair => (long)pair.Significant))),
        ];
        return new Opening(headline, lead, facts, result.Warnings, Opening.SettingsOf([result]));
    }

    private static string WhatDepends(ScanResult result)
    {
        string rejected = $"Independence is rejected at α = {Opening.Number(result.Options.Alpha)}.";
        List<PairSummary> pairs = [.. result.DependentByStrength];
        if (pairs.Count == 0)
            return $"{rejected} No significant table meets the minimum odds ratio, so none is listed.";
        string names = Opening.Several(pairs.Select(pair => Opening.NameOf(pair.X, pair.Y)), pairs.Count, listed: 4);
        string share = $"{ValueText.Count(pairs.Count)} of {ValueText.Count(result.Pairs.Count, "column pair")}";
        return result.Pairs.Count == 1
            ? $"{rejected}{SizeOf(pairs[0], "The pair")}"
            : $"{rejected} The dependence shows in {share}: {names}.{SizeOf(pairs[0], pairs.Count == 1 ? "It" : "The first")}";
    }

    private static string SizeOf(PairSummary pair, string subject) => pair is { Strength: { } strength, Trend: { } trend }
        ? $" {subject} has a strength of {ValueText.Size(strength)} out of 1, and a trend of {ValueText.Size(trend)}."
        : "";

    private static string WhatCouldHide(ScanResult result)
    {
        ScanOptions options = result.Options;
        string cancelling = options.ExhaustiveResolution < options.MaxResolution
            ? $", and so can one that cancels in every table up to resolution {options.ExhaustiveResolution}"
            : "";
        string advice = options.Search == Search.Broad ? "" : " A scan with --search broad misses far less.";
        return $"Independence is not rejected at α = {Opening.Number(options.Alpha)}. "
            + $"That does not show X and Y to be independent: a weak dependence can be missed{cancelling}.{advice}";
    }
}
