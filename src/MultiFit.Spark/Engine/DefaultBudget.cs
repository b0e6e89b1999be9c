using MultiFit.Runtime;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Engine;

/// <summary>The default of --driver-budget: the least of what free memory, the session and Spark's driver allow.</summary>
internal static class DefaultBudget
{
    /// <summary>Up to this the settings are not asked for, since Spark starts with no heap that would allow less.</summary>
    public const long SafeBudget = 56_000_000;

    // On their way the values are held by Spark, twice by Python and once here, and counting them takes as much again.
    private const int CopiesHeld = 5;

    // Spark sends a little more than the values.
    private const double ShareOfResultLimit = 0.9;

    // A JVM that runs out of heap takes the user's session with it. It holds several copies of each partition that it sends, and
    // two partitions of 130 MB overran a heap of 1 GiB.
    private const double ShareOfHeap = 0.125;

    // The default of both settings.
    private const long UnsetSize = 1L << 30;

    // Managed clusters hide their settings, and have large drivers.
    private const long BudgetIfHidden = 512_000_000;

    public static long For(Workspace workspace, double bytes, CancellationToken cancellation)
    {
        long budget = Math.Min(FreeMemory.Bytes() / CopiesHeld, workspace.BytesWorthFetching ?? long.MaxValue);
        if (Math.Min(bytes, budget) <= SafeBudget)
            return Math.Min(budget, SafeBudget);
        string? heap = SparkTraits.Setting(workspace, "spark.driver.memory", cancellation);
        return (long)Math.Min(budget, OfSpark(heap, SparkTraits.Setting(workspace, "spark.driver.maxResultSize", cancellation)));
    }

    /// <summary>What Spark's driver can pass on, from the text of its two settings. A hidden one is null.</summary>
    public static double OfSpark(string? heap, string? resultLimit)
    {
        double ofResults = SizeOf(resultLimit) is > 0 and long limit ? ShareOfResultLimit * limit : double.PositiveInfinity;
        return Math.Min(ofResults, heap is null ? BudgetIfHidden : ShareOfHeap * SizeOf(heap));
    }

    // Spark's sizes go by 1,024.
    private static long SizeOf(string? setting)
    {
        string text = setting?.Trim().TrimEnd('b', 'B') ?? "";
        return ByteSize.Parse(text is [.., var last] && char.IsLetter(last) ? $"{text}iB" : $"{text}B") ?? UnsetSize;
    }
}
