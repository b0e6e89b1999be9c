namespace MultiFit.Spark;

/// <summary>The seam between the engine and Spark: run this text, give me the rows.</summary>
public interface ISqlSession : IDisposable
{
    /// <summary>Runs one statement to its end. A cell is a long, double, bool, string or null.</summary>
    IReadOnlyList<object?[]> Run(string sql, CancellationToken cancellation);
}
