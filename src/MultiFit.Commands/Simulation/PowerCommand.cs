using System.CommandLine;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Guarding;
using MultiFit.Commands.Simulation.Power;
using MultiFit.Commands.Terminal;
using MultiFit.IO.Storage;
using MultiFit.IO.Writing;

namespace MultiFit.Commands.Simulation;

/// <summary>`multifit power`: how often a scan rejects on simulated tables.</summary>
internal sealed class PowerCommand
{
    private const int DefaultRuns = 300;
    private const int MostRuns = 10_000_000;
    private const string Purpose = "Estimate how often a scan rejects on simulated tables: its power, or its level.";

    private const string Examples = """
        multifit power --out power.csv --plot power.svg
        multifit power sine circle --noise 5,7 --search broad
        multifit power null --rows 100,1000 --strategies holistic,early-stop --runs 2000
        multifit power linear --noise 10 --target 0.8 --scan-defaults
        """;

    private readonly PowerCaseFlags cases = new();
    private readonly Option<string> runs = Flag.Value("--runs", "N", "The tables simulated for each rate (default 300).");
    private readonly Option<string> seed = Flag.Value("--seed", "S", "The same seed gives the same rates (default 1).");
    private readonly Option<string> target =
        Flag.Value("--target", "POWER", "Search for the rows that give this power, such as 0.8.");
    private readonly Option<string> output = Flag.Value("--out", "FILE.csv", "Also write the rates as CSV.");
    private readonly Option<string> plot = Flag.Value("--plot", "FILE.svg", "Also draw the rates.");
    private readonly Option<bool> overwrite = OutputGuard.NewFlag();
    private readonly Option<bool> quiet = Flag.Switch("--quiet", "Show no progress.");

    public static Command Create(CommandContext context)
    {
        var flags = new PowerCommand();
        var command = new CommandWithExamples("power", Purpose, Examples);
        command.AddAll(flags.runs, flags.seed, flags.target, flags.output, flags.plot, flags.overwrite, flags.quiet);
        flags.cases.AddTo(command);
        command.SetAction(parsed => flags.Run(parsed, context));
        return command;
    }

    private static Output? FileOf(ParseResult parsed, Option<string> flag, string extension)
    {
        if (parsed.GetValue(flag) is not { } path)
            return null;
        if (!path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
            throw new InputException($"{flag.Name} takes a {extension} file, not '{path}'.");
        return new Output(flag.Name, path);
    }

    private void Run(ParseResult parsed, CommandContext context)
    {
        double? wanted = parsed.GetDouble(target);
        if (wanted is not (null or (> 0 and < 1)))
            throw new InputException($"--target must be above 0 and below 1, such as 0.8, not {parsed.GetValue(target)}.");
        List<PowerCase> settings = cases.Read(parsed, searchesRows: wanted is not null);
        Output? csvFile = FileOf(parsed, output, ".csv"), plotFile = FileOf(parsed, plot, ".svg");
        var guard = new OutputGuard("power", parsed.GetValue(overwrite), context.Cancellation);
        guard.Check([.. new[] { csvFile, plotFile }.OfType<Output>()]);
        long studySeed = parsed.GetLong(seed) ?? 1;
        int runCount = (int)(NumberFlags.Whole(parsed, runs, 1, MostRuns) ?? DefaultRuns);
        var study = new PowerStudy(runCount, studySeed, context.Cancellation);

        var bySetting = new List<List<PowerEstimate>>();
        using (var progress = new ProgressDisplay(context, parsed.GetValue(quiet)))
        {
            foreach (PowerCase setting in settings)
            {
                int done = bySetting.Count;
                progress.Show(setting.Scenario.Name, (double)done / settings.Count, $"setting {done + 1} of {settings.Count}");
                bySetting.Add(wanted is null ? [study.Estimate(setting)] : study.SearchRows(setting, wanted.Value));
            }
        }

        // The rates are shown first, so that a file that cannot be written does not lose them.
        List<PowerEstimate> all = [.. bySetting.SelectMany(estimates => estimates)];
        PowerOutput.WriteSummary(all, context.Output);
        if (wanted is not null)
            PowerOutput.WriteRowsNeeded(bySetting, wanted.Value, context.Output);

        void WriteCsv(Stream stream) => CsvRows.Write(PowerOutput.Rows(all, studySeed), stream, context.Cancellation);
        using AtomicFile? csv = csvFile is null ? null : AtomicFile.Prepare(csvFile.Path, WriteCsv);
        using AtomicFile? drawing = plotFile is null ? null : AtomicFile.Prepare(plotFile.Path, new PowerPlot(all).Write);
        csv?.Commit();
        drawing?.Commit();
    }
}
