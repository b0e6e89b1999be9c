using MultiFit.Spark.Statements;

namespace MultiFit.Spark.Sessions;

/// <summary>
/// One scan's corner of a Spark session: temporary views under a prefix of their own, so that scans can share the session. The views are
/// made again if the server loses them, and dropped at the end.
/// </summary>
internal sealed class Workspace(ISqlSession session, SparkTuning tuning) : IDisposable
{
    private const int Recoveries = 2;
    private static readonly TimeSpan TidyingTime = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan HurriedTidyingTime = TimeSpan.FromSeconds(3);

    private readonly List<(string Name, string Definition)> views = [];
    private string? cached;
    private CancellationToken latest;

    public SparkTuning Tuning => tuning;

    public string Prefix { get; } = tuning.ViewPrefix ?? $"mf_{Guid.NewGuid().ToString("N")[..12]}";

    /// <summary>Creates or replaces a view, and gives its name.</summary>
    /// <param name="role">The end of the name.</param>
    /// <param name="body">What follows the name: AS and a query, or USING and a source.</param>
    /// <param name="cancellation">Stops the statement.</param>
    public string CreateView(string role, string body, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        string name = $"{Prefix}_{role}", definition = $"CREATE OR REPLACE TEMPORARY VIEW {name} {body}";
        bool replaces = views.RemoveAll(view => view.Name == name) > 0, exists = true;
        try
        {
            Run(definition, cancellation);
            return name;
        }
        catch (EngineException)
        {
            exists = replaces;
            throw;
        }
        finally
        {
            // An interrupted statement may have made its view all the same.
            if (exists)
                views.Add((name, definition));
        }
    }

    /// <summary>Keeps a view's rows on the cluster from their first use, where the cluster allows it.</summary>
    public void Cache(string view, CancellationToken cancellation)
    {
        try
        {
            Run($"CACHE LAZY TABLE {view}", cancellation);
            cached = view;
        }
        catch (EngineException error) when (error.IsRefusal())
        {
            // Databricks serverless has no cache, and the scan is only slower without.
        }
    }

    public IReadOnlyList<object?[]> Run(string sql, CancellationToken cancellation)
    {
        latest = cancellation;
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                if (attempt > 0)
                    Restore(cancellation);
                return Send(sql, cancellation);
            }
            catch (EngineException error) when (attempt < Recoveries && (error.IsSessionLost() || LostOurViews(error)))
            {
                // The engine's checks on every answer catch a table that changed meanwhile.
            }
        }
    }

    /// <summary>Runs a query whose last column is <see cref="Sql.RowsReturned"/>, for results in which a missing row would not show.</summary>
    public IReadOnlyList<object?[]> RunCounted(string sql, CancellationToken cancellation)
    {
        IReadOnlyList<object?[]> rows = Run(sql, cancellation);
        if (rows.Count > 0 && rows[0][^1] is var promised && !promised!.Equals((long)rows.Count))
            throw new EngineException($"A result from Spark was cut short: {rows.Count} of its {promised} rows arrived. Run the scan again.");
        return rows;
    }

    public object?[] RunForOneRow(string sql, CancellationToken cancellation) => Run(sql, cancellation) is [var row]
        ? row
        : throw new EngineException("A result from Spark was cut short: its one row did not arrive. Run the scan again.");

    public void Dispose()
    {
        using var timeout = new CancellationTokenSource(latest.IsCancellationRequested ? HurriedTidyingTime : TidyingTime);
        IEnumerable<string> drops = views.AsEnumerable().Reverse().Select(view => $"DROP VIEW IF EXISTS {view.Name}");
        foreach (string sql in cached is null ? drops : drops.Prepend($"UNCACHE TABLE IF EXISTS {cached}"))
        {
            try
            {
                Send(sql, timeout.Token);
            }
            catch (Exception error) when (error is EngineException or OperationCanceledException or IOException)
            {
                // This must not hide the scan's own outcome, and what is left goes when the session ends.
                if (error is not EngineException failure || !failure.IsRefusal())
                    break;
            }
        }

        views.Clear();
        cached = null;
    }

    private bool LostOurViews(EngineException error) =>
        error.IsMissingTable() && views.Any(view => error.Cause().Contains(view.Name, StringComparison.Ordinal));

    private void Restore(CancellationToken cancellation)
    {
        foreach ((_, string definition) in views)
            Send(definition, cancellation);
        if (cached is not null)
            Send($"CACHE LAZY TABLE {cached}", cancellation);
    }

    private IReadOnlyList<object?[]> Send(string sql, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return session.Run(sql, cancellation);
        }
        catch (Exception error) when (error is not (EngineException or OperationCanceledException or IOException or OutOfMemoryException))
        {
            // Microsoft.Spark's outer message repeats the whole statement; Spark's own is innermost.
            cancellation.ThrowIfCancellationRequested();
            throw SparkErrors.Refusal(error.GetBaseException().Message, error);
        }
    }
}
