namespace MultiFit.Spark.Sessions;

/// <summary>A session that caches nothing, like a cluster that refuses to.</summary>
internal sealed class UncachedSession(ISqlSession session) : ForwardingSession(session)
{
    public override IReadOnlyList<object?[]> Run(string sql, CancellationToken cancellation) =>
        sql.StartsWith("CACHE ", StringComparison.Ordinal)
            ? throw SparkErrors.Refusal("Caching is turned off.")
            : base.Run(sql, cancellation);
}
