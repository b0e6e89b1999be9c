namespace MultiFit.IO.Storage;

/// <summary>Output could not be written. The message has the place as the user knows it, and the system's reason.</summary>
internal sealed class OutputException(string place, Exception cause)
    : IOException($"Cannot write to {place}: {Reason(cause)}.", cause)
{
    // .NET appends the path, which may be a hidden temporary one.
    private static string Reason(Exception cause) =>
        cause is UnauthorizedAccessException ? "permission denied" : cause.Message.Split(" : '")[0].TrimEnd('.');
}
