using MultiFit.Commands.Baselines;
using MultiFit.Commands.Outputs;
using MultiFit.Commands.Terminal;
using MultiFit.IO.Writing;
using MultiFit.Report.Text;
using MultiFit.Spark;
using MultiFit.Tables.Paths;

namespace MultiFit.Commands.Alerts;

/// <summary>How a finished run ends. Its exit code may be 0 with an alert, if the user chose that.</summary>
internal readonly record struct Ending(int ExitCode, bool IsAlert);

/// <summary>
/// One run's baseline and alerts. <see cref="Begin"/> finds the baseline before the work, so that the run may replace it.
/// <see cref="Judge"/> compares the result with it, and <see cref="Deliver"/> tells the owner once the result is safely written.
/// </summary>
internal sealed class Watch
{
    private readonly AlertRules rules;
    private readonly CommandContext context;
    private readonly List<string> warnings = [];
    private List<EarlierRun> earlier = [];
    private RunTables? earlierTables;
    private RunsTable? runsTable;
    private Uri? webhook;
    private string? night;
    private bool onlyLaterRuns;

    private Watch(AlertRules rules, CommandContext context) => (this.rules, this.context) = (rules, context);

    public StoredRun? Baseline => earlier.FirstOrDefault()?.Run;

    /// <summary>The baseline's night, or else the time at which it ran.</summary>
    public string? BaselineName => earlier.FirstOrDefault()?.Name;

    /// <summary>Whether a run with no complete row is sure to fail on an alert, which tells more than an error would.</summary>
    public bool FailsOnEmptyColumn =>
        Baseline?.Samples.Any(sample => sample.Tested) == true
        && (rules.FailOn.Contains(AlertKind.Lost) || (rules.FailOn.Contains(AlertKind.Dropped) && CanDropEnough(Baseline)));

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The pairs' strengths over the earlier runs and this one, once it is judged.</summary>
    public StrengthHistory? History { get; private set; }

    private string NoBaseline => onlyLaterRuns
        ? $"The baseline '{rules.Baseline}' holds no earlier finished run of this scan: by their dates, its runs are of this "
            + "night or later"
        : $"The baseline '{rules.Baseline}' does not exist, or holds no earlier finished run of this scan";

    public static Watch Begin(
        AlertRules rules, RunLabel label, bool isCohort, Destinations to, ISqlSession? session, CommandContext context)
    {
        var watch = new Watch(rules, context);
        if (rules.Baseline is not null || rules.FailOn.Length > 0)
        {
            watch.night = new Night(null, label).Day;
            watch.webhook = rules.Delivery.Notify ?? DeliveryFlags.NotifyOfEnvironment();
        }

        if (rules.Delivery.Table is { } table)
        {
            ISqlSession spark = session ?? throw new InputException("--out-table names a table of Spark's. Add --remote.");
            watch.runsTable = new RunsTable(table, spark, context.Cancellation);
            watch.runsTable.Check();
        }

        if (rules.Baseline is { } place)
            watch.FindBaseline(place, label, isCohort, to, session);
        return watch;
    }

    /// <summary>Judges a result by its JSON and tables, as the next run will read them.</summary>
    /// <param name="json">Writes the result.</param>
    /// <param name="tables">Its tables, or at least the coarse ones.</param>
    /// <param name="alpha">The level of the test of shifts.</param>
    /// <param name="optional">Alerts that count only where the user asked to fail on their kind.</param>
    /// <param name="gaps">Says why a scan dropped rows.</param>
    public Review Judge(Action<Stream> json, Func<RowSet> tables, double alpha, IEnumerable<Alert> optional, GapsIn? gaps = null)
    {
        List<Alert> alerts = rules.FailOn.Length == 0 ? [] : [.. optional.Where(alert => rules.FailOn.Contains(alert.Kind))];
        BaselineUsed? used = null;
        if (Baseline is { } before)
        {
            var now = StoredRun.Parse(ResultFiles.AsText(json), "this run");
            alerts.AddRange([.. Losses.OfSamples(before, now, gaps), .. Losses.OfRows(before, now, rules.MaxDroppedRise, gaps)]);
            Shifts? shifts = null;
            if (earlierTables is not null)
                shifts = CompareTables(now, new RunTables(now, CoarseTable.In(tables())), alpha, alerts);
            used = new BaselineUsed(Secrets.Redact(before.Path), before.Id, shifts?.Compared ?? 0, shifts?.Moved.Count ?? 0);
            IEnumerable<(string, StoredRun)> oldestFirst = earlier.Select(each => (each.Name, each.Run)).Reverse();
            History = Strengths.Over([.. oldestFirst, (night ?? "this run", now)], alerts);
        }
        else if (rules.FailOn.Contains(AlertKind.NoBaseline))
        {
            alerts.Add(new Alert(AlertKind.NoBaseline, Secrets.Redact($"{NoBaseline}, so nothing was compared.")));
        }

        return new Review(alerts.Count == 0 ? [] : GravestFirst(alerts), used, [.. warnings.Select(Secrets.Redact)]);
    }

    /// <summary>Posts the alerts and adds the run to its table.</summary>
    public Ending Deliver(Review review, RunRecord run, Func<RowSet> summary)
    {
        int code = review.Fails ? rules.Delivery.ExitCode ?? ExitCode.Alert : ExitCode.Finished;
        bool worthTelling = rules.FailOn.Length == 0 ? review.Alerts.Count > 0 : review.Fails;
        string? failure = webhook is not null && worthTelling
            ? new Webhook(webhook, context.Cancellation).Post(Webhook.MessageOf(review, run, night))
            : null;
        runsTable?.Append(summary(), review);
        if (failure is null)
            return new Ending(code, review.Fails);

        // An alert that neither the message nor the exit code carries would be lost.
        string message = $"The alerts were not posted to the webhook: {failure}.";
        if (code == ExitCode.Finished)
            throw new IOException(message);
        context.Error.WriteSafeLine($"warning: {message}");
        return new Ending(code, review.Fails);
    }

    private Alert[] GravestFirst(List<Alert> alerts)
    {
        IEnumerable<Alert> marked = alerts.Select(alert => alert with { Fails = rules.FailOn.Contains(alert.Kind) });
        return [.. marked.OrderBy(alert => !alert.Fails).ThenBy(alert => alert.Kind)];
    }

    private bool CanDropEnough(StoredRun baseline) => Losses.RoseBy(baseline.DroppedShare, 1) > rules.MaxDroppedRise;

    private Shifts CompareTables(StoredRun run, RunTables now, double alpha, List<Alert> alerts)
    {
        var shifts = Shifts.Between(earlierTables!, now, alpha, rules.MinShift);
        alerts.AddRange([.. Losses.OfPairs(Baseline!, earlierTables!, run, now), .. shifts.Alerts]);
        if (shifts.Warning() is { } warning)
            warnings.Add(warning);
        return shifts;
    }

    private void FindBaseline(string place, RunLabel label, bool isCohort, Destinations to, ISqlSession? session)
    {
        IResultStore store = LakeUri.Is(place) && session is not null
            ? new LakeResults(session, context.Cancellation)
            : new LocalResults(context.Cancellation);
        var finder = new EarlierRuns(store, label, to.Out, warnings);
        earlier = finder.Find(place, forChart: to.WantsReport);
        (night, onlyLaterRuns) = (finder.Tonight.Day, finder.PassedOver > 0);
        if (Baseline is not { } found)
        {
            if (rules.FailOn.Contains(AlertKind.NoBaseline))
                return;
            if (!rules.AllowMissingBaseline)
                throw new InputException($"{NoBaseline}. For a first run, add --allow-missing-baseline.");
            warnings.Add($"{NoBaseline}, so nothing was compared.");
            return;
        }

        string kind = StoredRun.KindOf(label.Command, isCohort);
        if (found.Kind != kind)
            throw new InputException($"The baseline '{found.Path}' is of a {found.Kind}, and this is a {kind}.");
        earlierTables = ReadTables(store, found);
        if (earlierTables is null && (rules.FailOn.Contains(AlertKind.Shift) || rules.FailOn.Contains(AlertKind.Lost)))
        {
            throw new InputException($"--fail-on shift and lost compare tables, and the baseline '{found.Path}' has no "
                + $"{OwnOutput.Tables} beside it. Give a folder that --out wrote.");
        }
    }

    private static RunTables? ReadTables(IResultStore store, StoredRun run)
    {
        if (Path.GetFileName(run.Path) != OwnOutput.Result)
            return null;
        string folder = run.Path[..^OwnOutput.Result.Length];
        List<CoarseTable>? tables = store.ReadTables(folder + OwnOutput.Coarse);
        tables ??= store.ReadTables(folder + OwnOutput.Tables);
        return tables is null ? null : new RunTables(run, tables);
    }
}
