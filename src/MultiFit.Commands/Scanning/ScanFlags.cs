using System.CommandLine;
using MultiFit.Commands.Clusters;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Inputs;
using MultiFit.Commands.Outputs;
using MultiFit.Scanning;

namespace MultiFit.Commands.Scanning;

/// <summary>Every flag that describes a scan. A job file's keys are these too.</summary>
internal sealed class ScanFlags : IRunFlags
{
    private readonly InputFlags input = new();
    private readonly ScanOptionFlags method = new();
    private readonly DestinationFlags destinations = new();
    private readonly PlanFlags sparkPlan = new();
    private readonly List<Option> all = [];

    private readonly Option<string> minOddsRatio = Flag.Value(
        "--min-odds-ratio", "R", "Report and alert only on odds ratios of at least R, or at most 1/R. No p-value changes.");

    private readonly Option<string> findings = Flag.Value("--findings", "N", "List at most N findings in the JSON result (default 20).");
    private readonly Option<bool> noPoints = Flag.Switch("--no-points", "Leave individual rows out of the report.");
    private readonly Option<string> checkpoint = Flag.Path("--checkpoint", "DIR", "Save each finished resolution here, and go on from what is saved.");
    private readonly Option<string> baseline =
        Flag.Path("--baseline", "RESULT", "List the column pairs that changed since this result.json or output folder.");
    private readonly Option<bool> allowMissingBaseline =
        Flag.Switch("--allow-missing-baseline", "Warn and go on if the baseline does not exist, as on a first night.");
    private readonly Option<bool> failOnDependence = Flag.Switch("--fail-on-dependence", "Exit with 3 if there is a dependence to report.");
    private readonly Option<bool> failOnChange = Flag.Switch("--fail-on-change", "Exit with 3 if a column pair changed since the baseline.");

    public void AddTo(Command command)
    {
        int before = command.Options.Count;
        input.AddTo(command);
        method.AddTo(command);
        destinations.AddTo(command);
        command.AddUnder(Heading.Output, minOddsRatio, findings, noPoints, checkpoint);
        command.AddUnder(Heading.Alerts, baseline, allowMissingBaseline, failOnDependence, failOnChange);
        sparkPlan.AddTo(command);
        all.AddRange(command.Options.Skip(before));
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
        if (parsed.GetValue(failOnChange) && parsed.GetValue(baseline) is null)
            throw new InputException("--fail-on-change needs a --baseline to compare with.");
        return new ScanPlan(input.Read(parsed), options, parsed.Given(all))
        {
            To = destinations.Read(parsed),
            NoPoints = parsed.GetValue(noPoints),
            OnSpark = sparkPlan.Read(parsed) with { NoPoints = parsed.GetValue(noPoints), Threads = options.Threads },
            Checkpoint = parsed.GetValue(checkpoint),
            Baseline = parsed.GetValue(baseline),
            AllowMissingBaseline = parsed.GetValue(allowMissingBaseline),
            FailOnDependence = parsed.GetValue(failOnDependence),
            FailOnChange = parsed.GetValue(failOnChange),
        };
    }
}
