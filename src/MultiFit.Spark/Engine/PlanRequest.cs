using MultiFit.Spark.Kernels;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;
using MultiFit.Text;

namespace MultiFit.Spark.Engine;

/// <summary>Where the rows of a table on Spark are counted.</summary>
internal enum SparkPlan
{
    /// <summary>On the driver if they fit its budget, else distributed.</summary>
    Auto,

    /// <summary>On the cluster, which returns only counts, cuts and small draws.</summary>
    Distributed,

    /// <summary>In this process, to which they cross once.</summary>
    Driver,
}

/// <summary>The plan that was taken, never Auto, and why, unless it was asked for.</summary>
internal sealed record ChosenPlan(SparkPlan Plan, string? Reason);

/// <summary>
/// What the user asked for, null being the default, and the rule that settles the plan once the census is known.
/// </summary>
internal sealed record PlanRequest(SparkPlan? Plan = null, long? DriverBudget = null)
{
    // The in-process engine takes about as much again as its values.
    private const double UsableShareOfMemory = 0.4;

    public SparkKernel? Kernel { get; init; }

    /// <summary>Hears what the user should know of a change of way during the work.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>Whether the user asked that no row be shown, so that none should leave the cluster unasked.</summary>
    public bool NoPoints { get; init; }

    /// <summary>The threads that count fetched rows.</summary>
    public int? Threads { get; init; }

    /// <summary>This machine's memory in bytes, if not what the runtime says.</summary>
    public long? Memory { get; init; }

    private bool IsAuto => Plan is null or SparkPlan.Auto;

    /// <summary>This request, with <paramref name="other"/>'s values where it has none.</summary>
    public PlanRequest Over(PlanRequest other) => other with
    {
        Plan = Plan ?? other.Plan,
        DriverBudget = DriverBudget ?? other.DriverBudget,
        Kernel = Kernel ?? other.Kernel,
    };

    /// <summary>Fetches the rows if the plan is to be the driver's; else they are null.</summary>
    public (ChosenPlan Chosen, FetchedRows? Rows) Follow(
        RowsView view, IProgress<double>? shareRead, CancellationToken cancellation)
    {
        ChosenPlan chosen = Choose(view, cancellation);
        try
        {
            return (chosen, chosen.Plan == SparkPlan.Driver ? FetchedRows.Fetch(view, shareRead, cancellation) : null);
        }
        catch (EngineException error) when (IsAuto && error.IsRefusal())
        {
            // Such as a result over spark.driver.maxResultSize. A fault of the table itself will show again.
            return (new(SparkPlan.Distributed, $"Spark refused to send the rows: {error.Cause().TrimEnd('.')}"), null);
        }
    }

    private ChosenPlan Choose(RowsView view, CancellationToken cancellation)
    {
        double bytes = (double)view.Count * view.Columns * sizeof(double);
        long budget = DriverBudget ?? (IsAuto && !NoPoints ? DefaultBudget.For(view.Workspace, bytes, cancellation) : 0);
        long memory = Memory ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        bool tooLarge = view.Count > Array.MaxLength || bytes > UsableShareOfMemory * memory;
        string size = $"{ValueText.Count(view.Count, "row")} × {view.Columns} take {ByteSize.Text(bytes)}";
        string overMemory = $"{size}, too much for this machine's {ByteSize.Text(memory)} of memory";
        string atLeast = DriverBudget is null && budget == DefaultBudget.SafeBudget ? "at least " : "";
        string limit = $"--driver-budget ({atLeast}{ByteSize.Text(budget)})";
        return Plan switch
        {
            SparkPlan.Driver when tooLarge => throw new InputException($"--plan driver: {overMemory}. Use --plan distributed."),
            { } asked when !IsAuto => new(asked, null),
            _ when NoPoints => new(SparkPlan.Distributed, "with --no-points the table stays on the cluster"),
            _ when bytes > budget => new(SparkPlan.Distributed, $"{size}, more than {limit}"),
            _ when tooLarge => new(SparkPlan.Distributed, overMemory),
            _ => new(SparkPlan.Driver, $"{size}, within {limit}, so they are fetched and counted here"),
        };
    }
}
