namespace MultiFit.Spark.Tests;

/// <summary>A stand-in session that keeps what it was sent, and lets a test meddle.</summary>
internal sealed class Recorder(string? folder = null) : ISqlSession
{
    public DuckSession Inner { get; } = new(folder ?? Repository.Root);

    /// <summary>The statements that succeeded.</summary>
    public List<(string Sql, IReadOnlyList<object?[]> Rows)> Log { get; } = [];

    /// <summary>Runs before each statement, and gives the text to run in its place.</summary>
    public Func<string, string> Before { get; set; } = sql => sql;

    public Func<string, IReadOnlyList<object?[]>, IReadOnlyList<object?[]>> After { get; set; } = (_, rows) => rows;

    public static bool IsCounts(string sql) => sql.Contains("CROSS JOIN probes", StringComparison.Ordinal);

    public static bool IsRuns(string sql) => sql.Contains("JOIN touched", StringComparison.Ordinal);

    public bool Sent(string text) => Log.Exists(statement => statement.Sql.Contains(text, StringComparison.Ordinal));

    public IReadOnlyList<object?[]> Run(string sql, CancellationToken cancellation)
    {
        IReadOnlyList<object?[]> rows = After(sql, Inner.Run(Before(sql), cancellation));
        Log.Add((sql, rows));
        return rows;
    }

    public void Dispose() => Inner.Dispose();
}
