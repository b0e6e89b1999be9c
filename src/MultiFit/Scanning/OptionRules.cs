using System.Numerics;
using MultiFit.Engine;
using MultiFit.Model;
using MultiFit.Statistics;
using static System.FormattableString;

namespace MultiFit.Scanning;

/// <summary>
/// Checks options, and resolves their defaults. Messages name an option by its flag, which mirrors the property's name.
/// </summary>
internal static class OptionRules
{
    private const int AutoTables = 20_000;
    private const int RowsPerBroadCuboid = 32;

    /// <summary>What can be checked before the columns are known.</summary>
    public static void Check(ScanOptions options)
    {
        Whole("--exhaustive-resolution", options.ExhaustiveResolution, 0, Limits.Resolution);
        Whole("--max-resolution", options.MaxResolution, 0, Limits.Resolution);
        Whole("--top", options.Top, 1);
        Whole("--min-table", options.MinTable, 0);
        Whole("--min-row", options.MinRow, 0);
        Whole("--min-column", options.MinColumn, 0);
        Whole("--max-tables", options.MaxTables, 1, Limits.Tables);
        Whole("--max-cohort-tables", options.MaxCohortTables, 1);
        Whole("--findings", options.MaxFindings, 1);
        Whole("--threads", options.Threads, 1);
        Require(options.Alpha is > 0 and < 1, $"--alpha must be above 0 and below 1, not {options.Alpha}.");
        Require(options.Threshold is null or (>= 0 and <= 1), $"--threshold must be from 0 to 1, not {options.Threshold}.");
        const string BothWays = "It works both ways: 2 keeps ratios from 2 up and from 0.5 down.";
        Require(options.MinOddsRatio is >= 1 and < double.PositiveInfinity,
            $"--min-odds-ratio must be a number of at least 1, not {options.MinOddsRatio}. {BothWays}");
        Require(Enum.IsDefined(options.Test) && Enum.IsDefined(options.Partition) && Enum.IsDefined(options.Strategy ?? default),
            $"The test, the partition and the strategy must each be one of their named values.");
        Require(!(options.EarlyStop && options.Strategy == Strategy.Holistic),
            $"--early-stop needs the resolution-specific strategy, so it cannot go with --strategy holistic.");
        Require(!options.Corrected || options.Test.HasCorrection(),
            $"--test normal has no corrected form. Leave out --corrected, or choose another test.");
        Require(!(options.AutoExhaustiveResolution && options.ExhaustiveResolution is not null),
            $"The exhaustive resolution is either a number or automatic, not both.");
        Require(Enum.IsDefined(options.Search), $"The search must be one of its named values.");
        if (options.Search == Search.Broad)
            CheckBroad(options);
    }

    /// <summary>All that can be checked before a row is read.</summary>
    public static void Check(ScanOptions options, ScanColumns columns)
    {
        Check(options);
        CountLayout layout = columns.Layout;
        Require(layout.Pairs > 0, $"A scan needs at least one X column and one Y column.");
        Require(layout.Columns <= Limits.Columns, $"A scan takes at most {Limits.Columns:N0} columns, not {layout.Columns:N0}.");
        const string AllPairs = "Scan fewer columns, or use 'multifit pairs' to test each pair on its own.";
        Require(options.Search != Search.Broad || layout.Pairs <= Limits.BroadPairs,
            $"--search broad takes at most {Limits.BroadPairs:N0} pairs of columns, not {layout.Pairs:N0}. {AllPairs}");
        string? labelled = columns.All.FirstOrDefault(column => column.Labels is not null)?.Name;
        Require(options.Partition != PartitionRule.Range || labelled is null,
            $"Column '{labelled}' is scanned by its order alone, so --partition range cannot halve it. Use --partition rank.");

        int depth = Math.Min(options.ExhaustiveResolution ?? 1, options.MaxResolution ?? int.MaxValue);
        double tables = ExhaustiveTables(layout, depth);
        if (tables <= options.MaxTables)
            return;
        int fits = DeepestExhaustive(layout, options.MaxTables, depth);
        string advice = fits >= 0 ? Invariant($"Use --exhaustive-resolution {fits}, scan") : "Scan";
        throw new InputException(
            Invariant($"An exhaustive scan of {layout.XColumns}×{layout.YColumns} columns to resolution {depth} ")
            + Invariant($"has {tables:N0} tables, more than --max-tables ({options.MaxTables:N0}). ")
            + $"{advice} fewer columns, or raise --max-tables.");
    }

    /// <summary>The options for a sample of so many complete rows, with no default left open.</summary>
    public static ScanOptions Resolve(ScanOptions options, CountLayout layout, long rows)
    {
        int maxResolution = options.MaxResolution ?? Math.Min(Limits.Resolution, BitOperations.Log2((ulong)rows / 10));
        Strategy usual = options.EarlyStop ? Strategy.Resolution : Strategy.Holistic;
        var sizes = MinimumSizes.Of(options, rows);
        return options with
        {
            AutoExhaustiveResolution = false,
            ExhaustiveResolution = ExhaustiveResolution(options, layout, rows, maxResolution),
            MaxResolution = maxResolution,
            Threshold = options.Threshold ?? (rows < 2 ? 1 : 1 / (layout.Pairs * Math.Log2(rows))),
            Strategy = options.Search == Search.Broad ? null : options.Strategy ?? usual,
            MinTable = sizes.Table,
            MinRow = sizes.XHalf,
            MinColumn = sizes.YHalf,
        };
    }

    public static int AutoResolution(CountLayout layout, int maxResolution) =>
        Math.Max(1, DeepestExhaustive(layout, AutoTables, maxResolution));

    /// <summary>Σ Dx·Dy·2^r·C(r+D−1, D−1) over the resolutions up to this one.</summary>
    public static double ExhaustiveTables(CountLayout layout, int resolution)
    {
        double cuboids = 1, sum = 1;
        for (int r = 1; r <= resolution; r++)
        {
            cuboids = cuboids * 2 * (r + layout.Columns - 1) / r;
            sum += cuboids;
        }

        return sum * layout.Pairs;
    }

    private static void CheckBroad(ScanOptions options)
    {
        (bool Given, string Flag)[] refused =
        [
            (options.Test != TableTest.Fisher, "a --test other than fisher"),
            (options.Partition != PartitionRule.Rank, "a --partition other than rank"),
            (options.Top is not null, "--top"),
            (options.Corrected, "--corrected"),
            (options.EarlyStop, "--early-stop"),
            (options.Strategy is not null, "--strategy"),
        ];
        foreach ((bool given, string flag) in refused)
            Require(!given, $"--search broad is one exact test with its own adjustment, so it cannot go with {flag}.");
    }

    private static int ExhaustiveResolution(ScanOptions options, CountLayout layout, long rows, int maxResolution)
    {
        if (options.Search != Search.Broad)
            return options.ExhaustiveResolution ?? (options.AutoExhaustiveResolution ? AutoResolution(layout, maxResolution) : 1);

        // A broad search shares α among the exhaustive resolutions, so it takes none that it could not finish.
        int byRows = options.AutoExhaustiveResolution ? maxResolution : BitOperations.Log2((ulong)rows / RowsPerBroadCuboid);
        int usual = Math.Max(1, DeepestExhaustive(layout, Math.Min(AutoTables, options.MaxTables), byRows));
        return Math.Min(options.ExhaustiveResolution ?? usual, maxResolution);
    }

    /// <summary>−1 if not even the root's tables fit.</summary>
    public static int DeepestExhaustive(CountLayout layout, long tables, int maxResolution)
    {
        int resolution = -1;
        while (resolution < maxResolution && ExhaustiveTables(layout, resolution + 1) <= tables)
            resolution++;
        return resolution;
    }

    private static void Whole(string flag, long? value, long least, long most = long.MaxValue)
    {
        if (value < least || value > most)
            throw new InputException(most == long.MaxValue
                ? Invariant($"{flag} must be at least {least}, not {value}.")
                : Invariant($"{flag} must be from {least} to {most:N0}, not {value}."));
    }

    private static void Require(bool holds, FormattableString message)
    {
        if (!holds)
            throw new InputException(Invariant(message));
    }
}
