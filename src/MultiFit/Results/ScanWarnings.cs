using MultiFit.Engine;
using MultiFit.Scanning;
using MultiFit.Text;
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
        if (10 * (scan.Census.Total - scan.Census.Complete) > scan.Census.Total)
            warnings.Add(ManyDropped(scan));
        for (int column = 0; enoughRows && column < scan.Partitions.Length; column++)
        {
            if (WhyNotHalved(scan, column) is { } reason)
                warnings.Add(reason);
        }

        if (scan.CutShort)
        {
            string limit = options.LimitedByCohort ? $"its share of {options.TableLimitFlag}" : options.TableLimitFlag;
            warnings.Add(
                Invariant($"The scan was cut short after resolution {scan.Levels.Count - 1}, as the next could pass ")
                + Invariant($"{limit} ({options.MaxTables:N0}). The verdict is valid, but finer structure was not looked for. ")
                + $"Scan fewer columns, use --early-stop or --max-resolution, or raise {options.TableLimitFlag}.");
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

    /// <summary>"'wind_gust' has no value in 20,778 rows and 'pressure' in 2,729", the emptiest column first.</summary>
    public static string Gaps(IReadOnlyList<ColumnInfo> columns, Func<int, long> missingIn)
    {
        const int MostNamed = 6;
        int[] lacking = [.. Enumerable.Range(0, columns.Count).Where(i => missingIn(i) > 0).OrderByDescending(missingIn)];
        string Describe(int column, int place) => place == 0
            ? $"'{columns[column].Name}' has no value in {ValueText.Count(missingIn(column), "row")}"
            : $"'{columns[column].Name}' in {ValueText.Count(missingIn(column))}";
        string[] rest = lacking.Length > MostNamed ? [$"{ValueText.Count(lacking.Length - MostNamed)} more in some"] : [];
        return ValueText.List([.. lacking.Take(MostNamed).Select(Describe), .. rest]);
    }

    private static string ManyDropped(SampleScan scan)
    {
        long total = scan.Census.Total, dropped = total - scan.Census.Complete;

        // Rounded down, so that 100% means all.
        string share = ValueText.Number(Math.Floor(1000.0 * dropped / total) / 10);
        return $"{ValueText.Count(dropped)} of {ValueText.Count(total, "row")} ({share}%) were dropped for missing values: "
            + $"{Gaps(scan.Columns.All, scan.Census.MissingIn)}. The result describes only the rows that are left. "
            + "Scan without such columns to use more.";
    }

    private static string WhyNothingTested(SampleScan scan, bool enoughRows)
    {
        ScanOptions options = scan.Options;
        if (scan.Census.Complete == 0)
            return "there are no complete rows.";
        long inX = options.MinRow!.Value + 1L, inY = options.MinColumn!.Value + 1L;
        long least = Math.Max(options.MinTable!.Value + 1L, 2 * Math.Max(inX, inY));
        string needs = $"a table needs at least {ValueText.Count(least, "row")}, with {ValueText.Count(inX)} in each half of "
            + $"its X column and {ValueText.Count(inY)} in each half of its Y column";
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
