using System.Text;

namespace MultiFit.Spark.Job;

/// <summary>
/// Leaves the failed calls out of Microsoft.Spark's log, which prints each with a JVM trace and cannot be configured. A scan
/// expects some, as when it asks whether a table is Delta. Any other is thrown, and then reported like every error, in full with
/// --verbose.
/// </summary>
internal sealed class BridgeLogFilter(TextWriter log) : TextWriter
{
    private static readonly string[] OfFailedCalls = ["] [Error] [JvmBridge] ", "] [Exception] [JvmBridge] "];

    public override Encoding Encoding => log.Encoding;

    public override void Write(char value) => log.Write(value);

    public override void Flush() => log.Flush();

    // Each entry, however many lines it has, comes in one call.
    public override void WriteLine(string? value)
    {
        if (!OfFailedCalls.Any(mark => value?.Contains(mark, StringComparison.Ordinal) == true))
            log.WriteLine(value);
    }
}
