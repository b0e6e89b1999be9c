namespace MultiFit.Spark.Connect;

/// <summary>How long to wait for a server. The retries are those of Spark's own clients.</summary>
internal sealed record Patience
{
    public int Retries { get; init; } = 15;

    public TimeSpan FirstPause { get; init; } = TimeSpan.FromMilliseconds(50);

    public TimeSpan LongestPause { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>For a server that has never answered, whose address is more likely wrong than the server busy.</summary>
    public TimeSpan FirstContact { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>Before the user is told that the server is away.</summary>
    public TimeSpan Notice { get; init; } = TimeSpan.FromSeconds(15);

    /// <summary>For the calls that tidy up, which must not hold up an exit.</summary>
    public TimeSpan Farewell { get; init; } = TimeSpan.FromSeconds(2);

    public TimeSpan Pause(int failures) =>
        TimeSpan.FromSeconds(Math.Min(FirstPause.TotalSeconds * Math.Pow(4, failures), LongestPause.TotalSeconds));
}
