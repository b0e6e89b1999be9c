using MultiFit.Commands.Outputs;
using MultiFit.IO.Writing;
using MultiFit.Text;

namespace MultiFit.Commands.Scanning;

/// <summary>What to tell a user before a scan's tables are written, if they are many.</summary>
internal static class SizeAdvice
{
    private const long ManyTables = 500_000;

    public static string? Of(ScanOutcome outcome, Destinations to)
    {
        if (outcome.Tested < ManyTables || (to.Out ?? to.Tables) is null)
            return null;
        long significant = outcome.All.Samples.Sum(sample => sample.Result.Pairs.Sum(pair => (long)pair.Significant));
        string none = to.Tables is null ? ", and --keep-tables none only the coarse counts that a baseline needs" : "";
        return $"The output is large, with {ValueText.Count(outcome.Tested, "table")}. "
            + $"--keep-tables significant would keep {ValueText.Count(significant)}{none}.";
    }
}
