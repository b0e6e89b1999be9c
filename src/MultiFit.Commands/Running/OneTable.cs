using MultiFit.Engine;
using MultiFit.Model;
using MultiFit.Tables.Choosing;

namespace MultiFit.Commands.Running;

/// <summary>The steps of an analysis of one table: resolve, check and guard, load, and analyse.</summary>
internal static class OneTable
{
    public static IResolvedTable Check(IAnalysis analysis, Runner run)
    {
        IResolvedTable table = run.Keep(run.Resolve(analysis.Request(run)));
        run.Guard(analysis.Check(table, run));
        run.FindBaseline(table.Columns.All);
        return table;
    }

    public static IOutcome Analyse(IAnalysis analysis, Runner run)
    {
        try
        {
            IResolvedTable table = Check(analysis, run);
            TableEngine engine = run.Keep(run.Load(table));
            return analysis.Run(table, engine, run);
        }
        catch (InputException error)
            when (error is not { Lack: Lack.None, LackedColumn: null } && run.Plan.Alerts.Baseline is not null)
        {
            if (OfNoRows(analysis, run, error) is not { } outcome)
                throw;
            return outcome;
        }
    }

    // Where earlier runs had rows, having none is news for the table's owner, and no mistake of the caller's.
    private static IOutcome? OfNoRows(IAnalysis analysis, Runner run, InputException error)
    {
        try
        {
            run.FindBaseline([]);
        }
        catch (InputException)
        {
            return null;
        }

        // A path that is not there may be mistyped, unless it differs from the baseline's only in its date.
        if (run.Alerting.Baseline is not { } baseline || (error.Lack == Lack.Input && !run.Label.IsOtherDateOf(baseline.Label)))
            return null;
        if (error.LackedColumn is { } column && !run.Alerting.TakeAsGone(column))
            return null;
        run.Start();
        IOutcome? outcome = analysis.OfNoRows(baseline, error.Message, run);
        if (outcome is not null)
            run.Guard(outcome.Tables().OfFolder.Select(table => table.Name), keepsBaseline: true);
        return outcome;
    }
}
