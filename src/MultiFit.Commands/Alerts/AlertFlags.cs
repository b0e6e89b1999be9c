using System.CommandLine;
using MultiFit.Commands.Flags;
using MultiFit.IO.Writing;

namespace MultiFit.Commands.Alerts;

/// <summary>The flags of baselines and alerts, which scan and pairs share.</summary>
internal sealed class AlertFlags
{
    private readonly DeliveryFlags delivery = new();

    private readonly Option<string> baseline = Flag.Path(
        "--baseline", "RESULT", "Compare with this result.json or output folder, or the latest earlier run below this folder.");

    private readonly Option<bool> allowMissing =
        Flag.Switch("--allow-missing-baseline", "Warn and go on if there is no baseline, as on a first night.");

    private readonly Option<string[]> failOn = Flag.Repeatable(
        "--fail-on", "KINDS", "Exit with 3 on these alerts, with commas between them: shift, lost, dropped, no-baseline.");

    private readonly Option<string> minShift =
        Flag.Value("--min-shift", "D", "The least change of a table's correlation that is a shift (default 0.1).");

    private readonly Option<string> maxDroppedRise =
        Flag.Value("--max-dropped-rise", "D", "How far the share of dropped rows may rise with no alert (default 0.1).");

    public void AddTo(Command command)
    {
        command.AddUnder(Heading.Alerts, baseline, allowMissing, failOn, minShift, maxDroppedRise);
        delivery.AddTo(command);
    }

    /// <summary><paramref name="more"/> are kinds that flags of the command's own ask to fail on.</summary>
    public AlertRules Read(ParseResult parsed, params IEnumerable<AlertKind> more)
    {
        var rules = new AlertRules();
        string[] names = [.. (parsed.GetValue(failOn) ?? []).SelectMany(list => list.Split(','))];
        AlertKind[] kinds = [.. Array.ConvertAll(names, KindOf), .. more];
        if (names.Length > 0 && parsed.GetValue(baseline) is null)
            throw new InputException($"{failOn.Name} needs a {baseline.Name} to compare with.");
        Delivery chosen = delivery.Read(parsed);
        if (chosen.Notify is not null && kinds.Length == 0 && parsed.GetValue(baseline) is null)
            throw new InputException($"{DeliveryFlags.NotifyFlag} has nothing to tell without a {baseline.Name}.");
        return rules with
        {
            Baseline = parsed.GetValue(baseline),
            AllowMissingBaseline = parsed.GetValue(allowMissing),
            FailOn = kinds,
            MinShift = UpTo(2, parsed, minShift) ?? rules.MinShift,
            MaxDroppedRise = UpTo(1, parsed, maxDroppedRise) ?? rules.MaxDroppedRise,
            Delivery = chosen,
        };
    }

    private static double? UpTo(double most, ParseResult parsed, Option<string> flag) => parsed.GetDouble(flag) switch
    {
        { } value when !(value >= 0 && value <= most) =>
            throw new InputException($"{flag.Name} takes a number from 0 to {most}, such as 0.1, not {parsed.GetValue(flag)}."),
        var value => value,
    };

    private AlertKind KindOf(string name) =>
        Flag.Choose(failOn, name.Trim(), [AlertKind.Shift, AlertKind.Lost, AlertKind.Dropped, AlertKind.NoBaseline]);
}
