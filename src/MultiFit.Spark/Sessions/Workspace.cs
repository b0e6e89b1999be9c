namespace MultiFit.Spark.Sessions;

/// <summary>
/// One scan's corner of a Spark session: temporary views under a prefix of their own, so that scans can share the session. The
/// views are made again if the server loses them, and dropped at the end.
/// </summary>
internal sealed class Workspace(ISqlSession session, SparkTuning tuning) : IDisposable
{
    /// <summary>The role of a view that serves one question, and is replaced by the next.</summary>
    public const string Scratch = "files";

    private const int Recoveries = 2;
    private static readonly TimeSpan TidyingTime = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan HurriedTidyingTime = TimeSpan.FromSeconds(3);

    private readonly List<(string Name, string Definition)> views = [];
    private readonly HashSet<string> cached = [];
    private int passes;
    private CancellationToken latest;

    public SparkTuning Tuning => tuning;

    public bool CanRunKernels => session is IStreamingSession { CanRunKernels: true };

    public long? BytesWorthFetching => IStreamingSession.BytesWorthFetchingOf(session);

    public string Prefix { get; } = $"mf_{Guid.NewGuid().ToString("N")[..12]}";

    /// <summary>Creates or replaces a view, and gives its name.</summary>
    /// <param name="role">The end of the name.</param>
    /// <param name="body">What follows the name: AS and a query, or USING and a source.</param>
    /// <param name="cancellation">Stops the statement.</param>
    public string CreateView(string role, string body, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        string name = $"{Prefix}_{role}", definition = $"CREATE OR REPLACE TEMPORARY VIEW {name} {body}";
        try
        {
            Run(definition, cancellation);
        }
        catch (Exception error) when (error is not EngineException)
        {
            // An interrupted statement may have made its view all the same.
            views.Add((name, definition));
            throw;
        }

        views.RemoveAll(view => view.Name == name);
        views.Add((name, definition));
        return name;
    }

    /// <summary>Keeps a view's rows on the cluster from their first use, where the cluster allows it.</summary>
    public void Cache(string view, CancellationToken cancellation)
    {
        // Databricks serverless has no cache, and the scan is only slower without.
        if (TryRun($"CACHE LAZY TABLE {view}", cancellation) is not null)
            cached.Add(view);
    }

    /// <summary>A query that reads the table, labelled as the next pass.</summary>
    public string Pass(string purpose, string sql) => PassLabel.Add(++passes, purpose, sql);

    public IReadOnlyList<object?[]> Run(string sql, CancellationToken cancellation) =>
        Recovering(() => session.Run(sql, cancellation), cancellation);

    /// <summary>Null if Spark refuses the statement.</summary>
    public IReadOnlyList<object?[]>? TryRun(string sql, CancellationToken cancellation)
    {
        try
        {
            return Run(sql, cancellation);
        }
        catch (EngineException error) when (error.IsRefusal())
        {
            return null;
        }
    }

    /// <summary>Runs a query in whose result a missing row would not show. Its rows may gain a last column.</summary>
    public IReadOnlyList<object?[]> RunCounted(string sql, CancellationToken cancellation)
    {
        if (session is IStreamingSession { DetectsCutResults: true })
            return Run(sql, cancellation);

        // All rows are in one window. Spark would warn of an empty OVER (), though they are on their way to one driver anyway.
        const string AllRows = "count(*) OVER (PARTITION BY spark_partition_id() < 0)";
        IReadOnlyList<object?[]> rows = Run($"SELECT *, {AllRows} AS returned FROM (\n{sql}\n) AS counted", cancellation);
        long promised = rows.Count == 0 ? 0 : (long)rows[0][^1]!;
        return rows.Count == promised ? rows : throw CutShort($"{rows.Count} of its {promised} rows arrived");
    }

    /// <summary>
    /// Hands the rows of a query of <paramref name="width"/> numeric columns to what <paramref name="start"/> makes, anew
    /// for each attempt. A session that cannot stream them gives them all at once.
    /// </summary>
    public T Fetch<T>(string sql, int width, Func<T> start, Func<T, ColumnReceiver> receiverOf, CancellationToken cancellation)
    {
        if (session is IStreamingSession { CanFetch: true } streaming)
            return Recovering(() => Filled(receive => streaming.Fetch(sql, receive, cancellation)), cancellation);
        IReadOnlyList<object?[]> rows = RunCounted(sql, cancellation);
        return Filled(receive =>
        {
            for (int column = 0; column < width; column++)
                receive(column, [.. rows.Select(row => row[column] is long whole ? whole : (double?)row[column] ?? double.NaN)]);
        });

        T Filled(Action<ColumnReceiver> fill)
        {
            T target = start();
            fill(receiverOf(target));
            return target;
        }
    }

    public IReadOnlyList<byte[]> RunKernel(KernelCall call, CancellationToken cancellation) =>
        Recovering(() => ((IStreamingSession)session).RunKernel(call, cancellation), cancellation);

    /// <summary>The same, for a result that is small enough to keep as it comes.</summary>
    public List<double>[] FetchColumns(string sql, int width, CancellationToken cancellation) => Fetch<List<double>[]>(
        sql,
        width,
        () => [.. Enumerable.Range(0, width).Select(_ => new List<double>())],
        lists => (column, values) => lists[column].AddRange(values),
        cancellation);

    public object?[] RunForOneRow(string sql, CancellationToken cancellation) =>
        Run(sql, cancellation) is [var row] ? row : throw CutShort("its one row did not arrive");

    /// <summary>Drops the views. The workspace can then be used again.</summary>
    public void Dispose()
    {
        using var timeout = new CancellationTokenSource(latest.IsCancellationRequested ? HurriedTidyingTime : TidyingTime);
        IEnumerable<string> drops = views.AsEnumerable().Reverse().Select(view => $"DROP VIEW IF EXISTS {view.Name}");
        foreach (string sql in cached.Select(view => $"UNCACHE TABLE IF EXISTS {view}").Concat(drops))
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
        cached.Clear();
    }

    private static EngineException CutShort(string sign) =>
        new($"A result from Spark was cut short: {sign}. Run the scan again.");

    private static T Translating<T>(Func<T> call, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return call();
        }
        catch (Exception error) when (error is not (
            EngineException or InputException or OperationCanceledException or IOException or OutOfMemoryException))
        {
            // Microsoft.Spark's outer message repeats the whole statement; Spark's own is innermost.
            cancellation.ThrowIfCancellationRequested();
            throw SparkErrors.Refusal(error.GetBaseException().Message, error);
        }
    }

    private T Recovering<T>(Func<T> call, CancellationToken cancellation)
    {
        latest = cancellation;
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                if (attempt > 0)
                    Restore(cancellation);
                return Translating(call, cancellation);
            }
            catch (EngineException error) when (attempt < Recoveries && (error.IsSessionLost() || LostOurViews(error)))
            {
                // The engine's checks on every answer catch a table that changed meanwhile.
            }
        }
    }

    private bool LostOurViews(EngineException error) =>
        error.IsMissingTable() && views.Any(view => error.Cause().Contains(view.Name, StringComparison.Ordinal));

    private void Restore(CancellationToken cancellation)
    {
        foreach ((_, string definition) in views)
            Send(definition, cancellation);
        foreach (string view in cached)
            Send($"CACHE LAZY TABLE {view}", cancellation);
    }

    private void Send(string sql, CancellationToken cancellation) =>
        Translating(() => session.Run(sql, cancellation), cancellation);
}
