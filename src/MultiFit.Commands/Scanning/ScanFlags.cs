using System.CommandLine;
using MultiFit.Commands.Alerts;
using MultiFit.Commands.Clusters;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Inputs;
using MultiFit.Commands.Outputs;
using MultiFit.Commands.Studies;
using MultiFit.IO;
using MultiFit.IO.Writing;
using MultiFit.Scanning;

namespace MultiFit.Commands.Scanning;

/// <summary>Every flag that describes a scan. A job file's keys are these too.</summary>
internal sealed class ScanFlags : IRunFlags
{
    private readonly InputFlags input = new();
    private readonly StudyFlags study = new();
    private readonly ScanOptionFlags method = new();
    private readonly DestinationFlags destinations = new();
    private readonly PlanFlags sparkPlan = new();
    private readonly AlertFlags alerts = new();
    private readonly List<Option> all = [];

    private readonly Option<string> minOddsRatio = Flag.Value(
        "--min-odds-ratio", "R", "Report and alert only on odds ratios of at least R, or at most 1/R. No p-value changes.");

    private readonly Option<string> maxCohortTables = Flag.Value(
        "--max-cohort-tables", "N", "The tables that the samples share. Each verdict stays valid (default 30000000).");

    private readonly Option<string> keepTables =
        Flag.Choice<KeptTables>("--keep-tables", "Which tested tables --out and --tables get (default all).");

    private readonly Option<string> findings =
        Flag.Value("--findings", "N", "List at most N findings in the JSON result (default 20).");

    private readonly Option<bool> noPoints = Flag.Switch("--no-points", "Leave individual rows out of the report.");

    private readonly Option<string> checkpoint =
        Flag.Path("--checkpoint", "DIR", "Save each finished resolution here, and go on from what is saved.");

    private readonly Option<bool> failOnDependence =
        Flag.Switch("--fail-on-dependence", "Exit with 3 if there is a dependence to report.");

    private readonly Option<bool> failOnChange =
        Flag.Switch("--fail-on-change", "Exit with 3 if a column pair changed since the baseline.");

    public void AddTo(Command command)
    {
        int before = command.Options.Count;
        input.AddTo(command);
        study.AddTo(command);
        command.AddUnder(Heading.Cohorts, maxCohortTables);
        method.AddTo(command);
        destinations.AddTo(command);
        command.AddUnder(Heading.Output, keepTables, minOddsRatio, findings, noPoints, checkpoint);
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
            MaxCohortTables = parsed.GetLong(maxCohortTables),
        };
        OptionRules.Check(options);
        var failOn = new List<AlertKind>();
        if (parsed.GetValue(failOnDependence))
            failOn.Add(AlertKind.Dependence);
        if (parsed.GetValue(failOnChange))
            failOn.Add(AlertKind.Change);
        AlertRules rules = alerts.Read(parsed, failOn);
        if (parsed.GetValue(failOnChange) && rules.Baseline is null)
            throw new InputException("--fail-on-change needs a --baseline to compare with.");
        TableRequest request = input.Read(parsed);
        StudyPlan ofSamples = study.Read(parsed, request);
        (Destinations to, KeptTables? kept) = (destinations.Read(parsed), parsed.GetChoice<KeptTables>(keepTables));
        if (kept == KeptTables.None && to.Tables is not null)
            throw new InputException("--tables asks for tables, and --keep-tables none keeps none. Leave out one of them.");
        return new ScanPlan(ofSamples.Extend(request), options, parsed.Given(all))
        {
            Study = ofSamples,
            To = to,
            Kept = kept,
            NoPoints = parsed.GetValue(noPoints),
            OnSpark = sparkPlan.Read(parsed) with { NoPoints = parsed.GetValue(noPoints), Threads = options.Threads },
            Checkpoint = parsed.GetValue(checkpoint),
            Alerts = rules,
        };
    }
}
