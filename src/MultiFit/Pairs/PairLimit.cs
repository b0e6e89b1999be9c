using static System.FormattableString;

namespace MultiFit.Pairs;

/// <summary>The bound on how many pairs one run takes. docs/limits.md states it.</summary>
internal static class PairLimit
{
    /// <summary>Pairs of columns, not counting those of their gaps. All pairs of 1,000 columns are just within it.</summary>
    public const int Pairs = 500_000;

    /// <summary>The same for a run whose every test is listed, and which must keep every grid for that.</summary>
    public const int Listed = 20_000;

    public static long PairsOf(int columns, bool hasTarget) => hasTarget ? columns - 1 : (long)columns * (columns - 1) / 2;

    public static void Check(int columns, bool hasTarget)
    {
        long pairs = PairsOf(columns, hasTarget);
        if (pairs > Pairs)
        {
            throw new InputException(Invariant($"{columns:N0} columns make {pairs:N0} pairs, and the limit is {Pairs:N0}. ")
                + $"Take fewer with --columns{(hasTarget ? "" : ", or pair one with the rest by --target")}.");
        }

        if (pairs < 1)
            throw new InputException($"A pair needs two columns, and there {(columns == 1 ? "is only one" : "are none")}.");
    }
}
