using System.Diagnostics;
using System.Globalization;

namespace MultiFit.Spark.Sessions;

/// <summary>Writes each statement before it runs, so that a slow one can be seen, and its time and outcome after. It owns the log.</summary>
internal sealed class LoggedSession(ISqlSession session, TextWriter log) : ISqlSession
{
    private int statements;

    public IReadOnlyList<object?[]> Run(string sql, CancellationToken cancellation)
    {
        log.Write(string.Create(CultureInfo.InvariantCulture, $"-- statement {++statements}, {DateTime.UtcNow:O}\n{sql};\n"));
        log.Flush();
        long start = Stopwatch.GetTimestamp();
        string outcome = "failed";
        try
        {
            IReadOnlyList<object?[]> rows = session.Run(sql, cancellation);
            outcome = rows.Count == 1 ? "1 row" : $"{rows.Count} rows";
            return rows;
        }
        finally
        {
            log.Write(string.Create(CultureInfo.InvariantCulture, $"-- {outcome} in {Stopwatch.GetElapsedTime(start).TotalSeconds:F3} s\n\n"));
            log.Flush();
        }
    }

    public void Dispose()
    {
        using (log)
            session.Dispose();
    }
}
