using MultiFit.Engine;
using MultiFit.IO;
using MultiFit.Runtime;
using MultiFit.Spark.Kernels;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Choosing;

namespace MultiFit.Spark.Engine;

/// <summary>A request's inputs as views on Spark, with their schemas checked. Disposing of it drops the views.</summary>
internal sealed class SparkTable(SparkSource source, PlanRequest plan) : IResolvedTable
{
    // They cross as one result, which Spark's default heap must hold.
    private const long MostBytesInPlay = 128_000_000;

    private KernelEngine? withKernels;

    public ScanColumns Columns => source.Columns;

    public IReadOnlyList<KeyColumn> KeyColumns => source.KeyColumns;

    public int? FileCount => null;

    /// <summary>The plan that loading took.</summary>
    public ChosenPlan? Chosen { get; private set; }

    /// <summary>Under the distributed plan, what has counted the rows so far.</summary>
    public SparkKernel? Kernel => Chosen?.Plan == SparkPlan.Distributed ? withKernels?.Taken ?? SparkKernel.Sql : null;

    /// <summary>With no <paramref name="plan"/>, it takes the distributed one.</summary>
    public static SparkTable Resolve(
        ISqlSession session,
        TableRequest request,
        CancellationToken cancellation,
        SparkTuning? tuning = null,
        PlanRequest? plan = null)
    {
        plan ??= new PlanRequest(SparkPlan.Distributed);
        if (plan.Kernel == SparkKernel.Native && session is not IStreamingSession { CanRunKernels: true })
            throw new InputException("--kernel native: this way to Spark carries only SQL. Leave the flag out, or use PySpark.");
        return new(SparkSource.Resolve(session, request, tuning ?? new SparkTuning(), cancellation), plan);
    }

    public TableEngine Load(IProgress<double>? shareRead, CancellationToken cancellation)
    {
        RowsView rows = source.Load(cancellation) with { StayOnCluster = plan.NoPoints };
        (Chosen, FetchedRows? fetched) = plan.Follow(rows, shareRead, cancellation);
        if (fetched is not null)
            return new DriverEngine(source.EngineName, rows, fetched, new Workers(plan.Threads, cancellation));
        if (rows.IsWorthCaching)
            rows.Workspace.Cache(rows.Name, cancellation);
        var sql = new SparkEngine(source.EngineName, rows);
        if (plan.Kernel == SparkKernel.Sql || !rows.Workspace.CanRunKernels)
            return sql;
        long bytesInPlay = plan.NoPoints ? 0 : Math.Min(MostBytesInPlay, plan.DriverBudget ?? MostBytesInPlay);
        return withKernels = new(sql, rows, plan.Kernel ?? SparkKernel.Auto, bytesInPlay, plan.Threads) { Note = plan.Note };
    }

    public void Dispose() => source.Dispose();
}
