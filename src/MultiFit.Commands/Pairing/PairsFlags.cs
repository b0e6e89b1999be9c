using System.CommandLine;
using MultiFit.Commands.Alerts;
using MultiFit.Commands.Clusters;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Inputs;
using MultiFit.Commands.Outputs;
using MultiFit.Commands.Scanning;
using MultiFit.IO.Writing;
using MultiFit.Scanning;
using MultiFit.Tables.Requests;

namespace MultiFit.Commands.Pairing;

/// <summary>Every flag that describes a run of <c>pairs</c>. A job file's keys are these too.</summary>
internal sealed class PairsFlags : IRunFlags
{
    private readonly TableFlags table = new();
    private readonly DestinationFlags destinations = new();
    private readonly PlanFlags sparkPlan = new();
    private readonly AlertFlags alerts = new();
    private readonly List<Option> all = [];

    private readonly Option<string[]> columns = Flag.Repeatable(
        "--columns", "COLUMNS", "Take only these: names or patterns, as in a,b,'CD*'. One that is named is never an identifier.");

    private readonly Option<string> target = Flag.Value("--target", "COLUMN", "Pair only this column with the others.");
    private readonly Option<bool> noGaps = Flag.Switch("--no-gaps", "Do not test what being missing depends on.");
    private readonly Option<string> alpha = Flag.Value("--alpha", "A", "The level, over all pairs together (default 0.05).");
    private readonly Option<string> threads = Flag.Value("--threads", "N", "Use this many threads (default one a core).");
    private readonly Option<string> checkpoint =
        Flag.Path("--checkpoint", "DIR", "Save each batch of grids here, and go on from what is saved.");

    private readonly Option<bool> failOnDependence = Flag.Switch("--fail-on-dependence", "Exit with 3 if any pair is dependent.");

    public void AddTo(Command command)
    {
        int before = command.Options.Count;
        command.AddUnder(Heading.Columns, columns, target);
        table.AddTo(command);
        command.AddUnder(Heading.Method, noGaps, alpha, threads);
        destinations.AddTo(command);
        command.AddUnder(Heading.Output, checkpoint);
        alerts.AddTo(command);
        command.AddUnder(Heading.Alerts, failOnDependence);
        sparkPlan.AddTo(command);
        all.AddRange(command.Options.Skip(before).Where(flag => flag.Name != DeliveryFlags.NotifyFlag));
    }

    public ScanPlan Read(ParseResult parsed)
    {
        var options = new ScanOptions { Threads = parsed.GetInt(threads) };
        options = options with { Alpha = parsed.GetDouble(alpha) ?? options.Alpha };
        OptionRules.Check(options);
        var pairs = new PairsRequest(parsed.GetValue(columns) ?? [], parsed.GetValue(target));
        return new ScanPlan(table.Read(parsed) with { Pairs = pairs }, options, parsed.Given(all))
        {
            NoGaps = parsed.GetValue(noGaps),
            To = destinations.Read(parsed),
            OnSpark = sparkPlan.Read(parsed) with { Threads = options.Threads },
            Checkpoint = parsed.GetValue(checkpoint),
            Alerts = alerts.Read(parsed, parsed.GetValue(failOnDependence) ? [AlertKind.Dependence] : []),
        };
    }
}
