using MultiFit.Engine;
using MultiFit.Scanning;
using static System.FormattableString;

namespace MultiFit.Results;

/// <summary>What a user should know about a sample's scan before trusting its verdict.</summary>
internal static class ScanWarnings
{
    public static IReadOnlyList<string> Of(SampleScan scan)
    {
        var warnings = new List<string>();
        ScanOptions options = scan.Options;
        double twoHalves = (2.0 * Math.Max(options.MinRow!.Value, options.MinColumn!.Value)) + 1;
        bool enoughRows = scan.Census.Complete > Math.Max(options.MinTable!.Value, twoHalves);
        if (scan.Tested == 0)
            warnings.Add($"No table could be tested: {WhyNothingTested(scan, enoughRows)}");
        for (int column = 0; enoughRows && column < scan.Partitions.Length; column++)
        {
            if (WhyNotHalved(scan, column) is { } reason)
                warnings.Add(reason);
        }

        if (scan.CutShort)
        {
            warnings.Add(
                Invariant($"The scan was cut short after resolution {scan.Levels.Count - 1}, as the next could pass ")
                + Invariant($"--max-tables ({options.MaxTables:N0}). The verdict is valid, but finer structure was not ")
                + "looked for. Scan fewer columns, use --early-stop or --max-resolution, or raise --max-tables.");
        }

        warnings.AddRange(OfOptions(options));
        return warnings;
    }

    /// <summary>The warnings that hold for every sample alike.</summary>
    public static List<string> OfOptions(ScanOptions options)
    {
        var warnings = new List<string>();
        if (options.Top is not null)
            warnings.Add("--top gives up the finite-sample guarantee: the p-value is not proven to hold its level.");
        if (options.Test != TableTest.Fisher)
            warnings.Add("This test is a large-sample approximation: only Fisher's carries the finite-sample guarantee.");
        else if (options.Corrected)
            warnings.Add("The verdict uses the mid-p, which gives up the finite-sample guarantee for a little more power.");
        return warnings;
    }

    private static string WhyNothingTested(SampleScan scan, bool enoughRows)
    {
        ScanOptions options = scan.Options;
        if (scan.Census.Complete == 0)
            return "there are no complete rows.";
        string needs = Invariant($"a table needs more than {options.MinTable} rows, with more than {options.MinRow} in each ")
            + Invariant($"half of its X column and more than {options.MinColumn} in each half of its Y column");
        return enoughRows
            ? $"{needs}, and no pair of columns has enough distinct values for that."
            : Invariant($"{needs}, and the complete rows number {scan.Census.Complete:N0}.");
    }

    private static string? WhyNotHalved(SampleScan scan, int column)
    {
        string name = scan.Columns.All[column].Name;
        if (scan.Partitions[column].IsConstant)
            return $"Column '{name}' is constant, so it is in no test.";
        long high = scan.RootCounts[CountLayout.High(column)], smaller = Math.Min(high, scan.Census.Complete - high);
        if (smaller > (column < scan.Columns.X.Count ? scan.Options.MinRow : scan.Options.MinColumn))
            return null;
        string advice = scan.Options.Partition == PartitionRule.Rank ? "" : " --partition rank may cut it better.";
        string share = Invariant($"{smaller} of {scan.Census.Complete:N0} rows");
        return $"Column '{name}' is in no test: its first cut leaves only {share} on one side.{advice}";
    }
}
