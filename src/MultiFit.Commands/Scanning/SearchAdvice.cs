using MultiFit.Engine;
using MultiFit.IO.Writing;
using MultiFit.Model;
using MultiFit.Scanning;
using MultiFit.Text;

namespace MultiFit.Commands.Scanning;

/// <summary>What else to try when a scan that was left to its defaults finds nothing.</summary>
internal static class SearchAdvice
{
    private const double CheapTables = 250_000, CheapRowVisits = 2e10, CheapRowVisitsOnSpark = 1e8;

    public static string? Of(ScanOutcome outcome, ScanOptions given)
    {
        if (given.Search == Search.Broad || given.ExhaustiveResolution is not null || given.AutoExhaustiveResolution)
            return null;
        CountLayout layout = outcome.First.Scan.Columns.Layout;
        string? broad = layout.Pairs > Limits.BroadPairs ? null : "--search broad finds far more, and is exact with no tuning. ";
        string? deeper = DeeperScan(outcome, layout, given);
        return broad is null && deeper is null
            ? null
            : $"This scan can miss a weak trend, and dependence that cancels in every coarse table. {broad}{deeper}"
                + "A p-value holds only if the search is chosen before looking at the data, so take a find there as a lead to "
                + "confirm on new rows.";
    }

    private static string? DeeperScan(ScanOutcome outcome, CountLayout layout, ScanOptions given)
    {
        int finest = outcome.All.Samples.Max(sample => sample.Result.Scan.MaxResolution);
        bool onSpark = outcome.Run?.Engine.StartsWith("spark", StringComparison.Ordinal) == true;
        for (int depth = Math.Min(finest, Math.Max(2, OptionRules.AutoResolution(layout, finest))); depth >= 2; depth--)
        {
            double tables = OptionRules.ExhaustiveTables(layout, depth);
            double rowVisits = outcome.Rows * tables / layout.Pairs / Math.Pow(2, depth);
            if (tables > Math.Min(CheapTables, given.MaxTables) || rowVisits > (onSpark ? CheapRowVisitsOnSpark : CheapRowVisits))
                continue;
            string size = $"at most {ValueText.Count((long)tables)} tables{(outcome.IsCohort ? " a sample" : "")}";
            return $"A deeper exhaustive scan is cheap here: --exhaustive-resolution {depth}, {size}. ";
        }

        return null;
    }
}
