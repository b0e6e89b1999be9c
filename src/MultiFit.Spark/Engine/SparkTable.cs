using MultiFit.Engine;
using MultiFit.IO;
using MultiFit.Runtime;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Choosing;

namespace MultiFit.Spark.Engine;

/// <summary>A request's inputs as views on Spark, with their schemas checked. Disposing of it drops the views.</summary>
internal sealed class SparkTable(SparkSource source, PlanRequest plan) : IResolvedTable
{
    public ScanColumns Columns => source.Columns;

    public IReadOnlyList<KeyColumn> KeyColumns => source.KeyColumns;

    public int? FileCount => null;

    /// <summary>The plan that loading took.</summary>
    public ChosenPlan? Chosen { get; private set; }

    public static SparkTable Resolve(
        ISqlSession session,
        TableRequest request,
        CancellationToken cancellation,
        SparkTuning? tuning = null,
        PlanRequest? plan = null)
    {
        plan ??= new PlanRequest(SparkPlan.Distributed);
        plan.Check(session);
        return new(SparkSource.Resolve(session, request, tuning ?? new SparkTuning(), cancellation), plan);
    }

    public IScanEngine Load(IProgress<double>? shareRead, CancellationToken cancellation)
    {
        TypedRows typed = source.Load(cancellation);
        (Chosen, FetchedRows? fetched) = plan.Follow(typed.View, shareRead, cancellation);
        return fetched is null
            ? new SparkEngine(typed)
            : new DriverEngine(typed, fetched, new Workers(plan.Threads, cancellation));
    }

    /// <summary>Loads it for the distributed plan, whatever was asked for.</summary>
    public SparkEngine Load(CancellationToken cancellation) => new(source.Load(cancellation));

    public IPairsEngine LoadPairs(IProgress<double>? shareRead, CancellationToken cancellation)
    {
        PairRows rows = source.LoadPairs(cancellation);
        (Chosen, FetchedRows? fetched) = plan.Follow(rows.View, shareRead, cancellation);
        if (fetched is null && rows.IsWorthCaching)
            rows.View.Workspace.Cache(rows.View.Name, cancellation);
        return new SparkPairsEngine(rows, fetched, plan.Threads);
    }

    public void Dispose() => source.Dispose();
}
