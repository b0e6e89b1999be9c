using System.Text.RegularExpressions;
using MultiFit.Spark;
using MultiFit.Spark.Sessions;

namespace MultiFit.Tests.Support;

/// <summary>A session, by default a stand-in, that keeps what it was sent and lets a test meddle.</summary>
internal sealed class Recorder(ISqlSession? session = null) : IStreamingSession
{
    private readonly ISqlSession inner = session ?? new DuckSession(Repository.Root);

    public bool DetectsCutResults => false;

    public bool CanFetch => false;

    /// <summary>So that a test takes the distributed plan unless it asks for the other.</summary>
    public long? BytesWorthFetching => 0;

    /// <summary>The engine's views that the session has now.</summary>
    public IReadOnlyCollection<string> Views =>
        (inner as DuckSession)?.Views ?? [.. inner.Run("SHOW VIEWS LIKE 'mf*'", default).Select(view => (string)view[1]!)];

    /// <summary>The statements that succeeded.</summary>
    public List<(string Sql, IReadOnlyList<object?[]> Rows)> Log { get; } = [];

    /// <summary>Runs before each statement, and gives the text to run in its place.</summary>
    public Func<string, string> Before { get; set; } = sql => sql;

    public Func<string, IReadOnlyList<object?[]>, IReadOnlyList<object?[]>> After { get; set; } = (_, rows) => rows;

    /// <summary>The kind of each query that read the table's rows.</summary>
    public IEnumerable<string> Passes => Log.Select(statement => statement.Sql)
        .Where(sql => !sql.StartsWith("CREATE", StringComparison.Ordinal))
        .Where(sql => Regex.IsMatch(sql, @"FROM \w+_(values|rows)\b"))
        .Select(sql => sql switch
        {
            _ when IsCounts(sql) => "counts",
            _ when IsTies(sql) => "cuts",
            _ when IsGrids(sql) => "grids",
            _ when sql.Contains("rand(1)") => "draw",
            _ when sql.Contains("rand(2)") => "points",
            _ when sql.Contains("FROM slotted") => "histogram",
            _ when sql.Contains("AS total") => "census",
            _ when IsFetch(sql) => "fetch",
            _ => "other",
        });

    public static bool IsCounts(string sql) => sql.Contains("CROSS JOIN stencils", StringComparison.Ordinal);

    public static bool IsTies(string sql) => sql.Contains("JOIN touched", StringComparison.Ordinal);

    public static bool IsGrids(string sql) => sql.Contains(": grids */", StringComparison.Ordinal);

    public static bool IsFetch(string sql) => FetchingSession.Statement.IsMatch(sql);

    public bool Sent(string text) => Log.Exists(statement => statement.Sql.Contains(text, StringComparison.Ordinal));

    public IReadOnlyList<object?[]> Run(string sql, CancellationToken cancellation)
    {
        IReadOnlyList<object?[]> rows = After(sql, inner.Run(Before(sql), cancellation));
        Log.Add((sql, rows));
        return rows;
    }

    public void Fetch(string sql, ColumnReceiver receive, CancellationToken cancellation) => throw new NotSupportedException();

    public void Dispose() => inner.Dispose();
}
