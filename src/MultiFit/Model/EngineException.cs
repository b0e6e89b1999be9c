namespace MultiFit;

/// <summary>
/// The engine failed, or gave answers that cannot all be true, so there is no p-value. The message is one line.
/// </summary>
public sealed class EngineException : Exception
{
    /// <summary>Creates the exception.</summary>
    public EngineException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
