using System.CommandLine;
using MultiFit.Scanning;

namespace MultiFit.Commands.Flags;

/// <summary>The flags of the method itself.</summary>
internal sealed class ScanOptionFlags
{
    private readonly Option<string> search = Flag.Choice<Search>(
        "--search", "'broad' (recommended) adds patterns and trends in one exact test that needs no tuning (default paper).");

    private readonly Option<string> exhaustive = Flag.Value(
        "--exhaustive-resolution",
        "N|auto",
        "Test every table up to this resolution (default 1). 'auto' goes as deep as 20,000 tables allow.");

    private readonly Option<string> maxResolution =
        Flag.Value("--max-resolution", "N", "Scan no finer than this (default log2(n/10)).");

    private readonly Option<string> threshold = Flag.Value(
        "--threshold",
        "P",
        "Past the exhaustive resolution, look into tables with p at or below this (default 1/(Dx·Dy·log2 n)).");

    private readonly Option<string> top =
        Flag.Value("--top", "M", "Look into at most M tables a resolution. Gives up the guarantee.");
    private readonly Option<bool> earlyStop =
        Flag.Switch("--early-stop", "Stop at the first resolution that rejects. Implies --strategy resolution.");
    private readonly Option<string> alpha = Flag.Value("--alpha", "A", "The level of the test (default 0.05).");
    private readonly Option<string> test =
        Flag.Choice<TableTest>("--test", "The test of each table (default fisher, the only exact one).");
    private readonly Option<string> partition =
        Flag.Choice<PartitionRule>("--partition", "How columns are halved (default rank).");
    private readonly Option<string> strategy =
        Flag.Choice<Strategy>("--strategy", "The adjustment that the verdict uses (default holistic).");
    private readonly Option<bool> corrected =
        Flag.Switch("--corrected", "Base the verdict on the mid-p, or Yates's or Williams's correction.");
    private readonly Option<string> minTable =
        Flag.Value("--min-table", "N", "Test only tables with more rows than this (default 25).");
    private readonly Option<string> minRow =
        Flag.Value("--min-row", "N", "Test only tables with more than this in each X half (default 10).");
    private readonly Option<string> minColumn =
        Flag.Value("--min-column", "N", "Test only tables with more than this in each Y half (default 10).");

    private readonly Option<string> maxTables = Flag.Value(
        "--max-tables", "N", "End a sample's scan, with a valid verdict, before it passes N tables (default 5000000).");

    private readonly Option<string> threads = Flag.Value("--threads", "N", "Use this many threads (default one a core).");

    public void AddTo(Command command)
    {
        command.AddUnder(Heading.Method, search, exhaustive, maxResolution, threshold, top, earlyStop, alpha);
        command.AddUnder(Heading.Method, test, partition, strategy, corrected, minTable, minRow, minColumn, maxTables, threads);
    }

    /// <summary>The checked options. What the user did not give is null, or has its default.</summary>
    public ScanOptions Read(ParseResult parsed)
    {
        var defaults = new ScanOptions();
        bool auto = "auto".Equals(parsed.GetValue(exhaustive), StringComparison.OrdinalIgnoreCase);
        ScanOptions options = defaults with
        {
            Search = parsed.GetChoice<Search>(search) ?? defaults.Search,
            AutoExhaustiveResolution = auto,
            ExhaustiveResolution = auto ? null : parsed.GetInt(exhaustive),
            MaxResolution = parsed.GetInt(maxResolution),
            Threshold = parsed.GetDouble(threshold),
            Top = parsed.GetInt(top),
            EarlyStop = parsed.GetValue(earlyStop),
            Alpha = parsed.GetDouble(alpha) ?? defaults.Alpha,
            Test = parsed.GetChoice<TableTest>(test) ?? defaults.Test,
            Partition = parsed.GetChoice<PartitionRule>(partition) ?? defaults.Partition,
            Strategy = parsed.GetChoice<Strategy>(strategy),
            Corrected = parsed.GetValue(corrected),
            MinTable = parsed.GetLong(minTable),
            MinRow = parsed.GetLong(minRow),
            MinColumn = parsed.GetLong(minColumn),
            MaxTables = parsed.GetInt(maxTables) ?? defaults.MaxTables,
            Threads = parsed.GetInt(threads),
        };
        OptionRules.Check(options);
        return options;
    }
}
