using System.CommandLine;
using MultiFit.Commands.Alerts;
using MultiFit.Commands.Clusters;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Inputs;
using MultiFit.Commands.Outputs;
using MultiFit.IO.Writing;
using MultiFit.Scanning;

namespace MultiFit.Commands.Scanning;

/// <summary>Every flag that describes a scan. A job file's keys are these too.</summary>
internal sealed class ScanFlags : IRunFlags
{
    private readonly InputFlags input = new();
    private readonly ScanOptionFlags method = new();
    private readonly DestinationFlags destinations = new();
    private readonly PlanFlags sparkPlan = new();
    private readonly AlertFlags alerts = new();
    private readonly List<Option> all = [];

    private readonly Option<string> minOddsRatio = Flag.Value(
        "--min-odds-ratio", "R", "Report and alert only on odds ratios of at least R, or at most 1/R. No p-value changes.");

    private readonly Option<string> findings = Flag.Value("--findings", "N", "List at most N findings in the JSON result (default 20).");
    private readonly Option<bool> noPoints = Flag.Switch("--no-points", "Leave individual rows out of the report.");
    private readonly Option<string> checkpoint = Flag.Path("--checkpoint", "DIR", "Save each finished resolution here, and go on from what is saved.");
    private readonly Option<bool> failOnDependence = Flag.Switch("--fail-on-dependence", "Exit with 3 if there is a dependence to report.");
    private readonly Option<bool> failOnChange = Flag.Switch("--fail-on-change", "Exit with 3 if a column pair changed since the baseline.");

    public void AddTo(Command command)
    {
        int before = command.Options.Count;
        input.AddTo(command);
        method.AddTo(command);
        destinations.AddTo(command);
        command.AddUnder(Heading.Output, minOddsRatio, findings, noPoints, checkpoint);
        alerts.AddTo(command);
        command.AddUnder(Heading.Alerts, failOnDependence, failOnChange);
        sparkPlan.AddTo(command);
        all.AddRange(command.Options.Skip(before).Where(flag => flag.Name != DeliveryFlags.NotifyFlag));
    }

    public ScanPlan Read(ParseResult parsed)
    {
        ScanOptions options = method.Read(parsed);
        options = options with
        {
            MinOddsRatio = parsed.GetDouble(minOddsRatio) ?? options.MinOddsRatio,
            MaxFindings = parsed.GetInt(findings) ?? options.MaxFindings,
        };
        OptionRules.Check(options);
        (Option<bool> Flag, AlertKind Kind)[] switches = [(failOnDependence, AlertKind.Dependence), (failOnChange, AlertKind.Change)];
        AlertRules rules = alerts.Read(parsed, switches.Where(each => parsed.GetValue(each.Flag)).Select(each => each.Kind));
        if (parsed.GetValue(failOnChange) && rules.Baseline is null)
            throw new InputException("--fail-on-change needs a --baseline to compare with.");
        return new ScanPlan(input.Read(parsed), options, parsed.Given(all))
        {
            To = destinations.Read(parsed),
            NoPoints = parsed.GetValue(noPoints),
            OnSpark = sparkPlan.Read(parsed) with { NoPoints = parsed.GetValue(noPoints), Threads = options.Threads },
            Checkpoint = parsed.GetValue(checkpoint),
            Alerts = rules,
        };
    }
}
