using System.Text.RegularExpressions;

namespace MultiFit.Spark.Sessions;

/// <summary>Turns what Spark says of a failure, often pages of plan and stack, into one line, and tells the kinds of failure apart.</summary>
internal static partial class SparkErrors
{
    private const int LongestCause = 600;

    /// <summary>Spark received the statement and failed it. The whole message stays in the inner exception.</summary>
    public static EngineException Refusal(string message, Exception? source = null) =>
        new($"Spark failed: {Cause(message)}", new RefusalException(message, source));

    public static EngineException SessionLost() =>
        new("The Spark server lost our session, as it does when it restarts. Run the scan again.", new SessionLostException());

    public static bool IsRefusal(this EngineException error) => error.InnerException is RefusalException;

    public static bool IsSessionLost(this EngineException error) => error.InnerException is SessionLostException;

    /// <summary>Whether Spark's message holds any of the phrases. Error classes came with Spark 3.4, so callers also give the older words.</summary>
    public static bool Says(this EngineException error, params string[] phrases) =>
        error.InnerException is RefusalException refusal
        && phrases.Any(phrase => refusal.Message.Contains(phrase, StringComparison.OrdinalIgnoreCase));

    public static bool IsMissingPath(this EngineException error) => error.Says("PATH_NOT_FOUND", "Path does not exist");

    public static bool IsMissingTable(this EngineException error) => error.Says("TABLE_OR_VIEW_NOT_FOUND", "Table or view not found");

    /// <summary>Whether a file's contents were not what its view said. A file that has gone is a changed table instead.</summary>
    public static bool IsUnreadableFile(this EngineException error) => !error.Says("FILE_NOT_EXIST", "FileNotFoundException") && error.Says(
        "FAILED_READ_FILE", "Malformed", "CSV header", "Parquet column cannot be converted", "error while reading file", "Conflicting");

    public static string Cause(this EngineException error) => Cause(error.InnerException?.Message ?? error.Message);

    /// <summary>The first line, and the deepest cause if that adds something, without the task numbers and class names.</summary>
    public static string Cause(string message)
    {
        string[] lines = message.Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (lines.Length == 0)
            return "no reason was given";
        string cause = Noise().Replace(lines[0], "");
        string? deepest = lines.LastOrDefault(line => line.StartsWith("Caused by: ", StringComparison.Ordinal));
        if (deepest is not null && Noise().Replace(deepest, "") is var root && !cause.Contains(root, StringComparison.Ordinal))
            cause = $"{cause} ({root})";
        return cause.Length > LongestCause ? cause[..LongestCause] + "…" : cause;
    }

    [GeneratedRegex(@"^Job aborted due to stage failure: .*?\(TID \d+\)( \([^)]*\))?: |^Caused by: |\b(org|java)\.[\w.$]+Exception: | SQLSTATE: \w{5}")]
    private static partial Regex Noise();

    private sealed class RefusalException(string message, Exception? source) : Exception(message, source);

    private sealed class SessionLostException() : Exception("The session's temporary views and running operations are gone.");
}
