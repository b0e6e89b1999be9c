using MultiFit.Spark.Connect;

namespace MultiFit.Tests.Support;

/// <summary>A running stand-in, as a fixture or for one test.</summary>
public sealed class StandInServer : IDisposable
{
    private readonly LoopbackServer server;

    public StandInServer() => server = LoopbackServer.Start(Service).GetAwaiter().GetResult();

    public string Address => server.Address;

    internal static Patience Hasty { get; } =
        new() { FirstPause = TimeSpan.FromMilliseconds(1), LongestPause = TimeSpan.FromMilliseconds(20) };

    internal StandInService Service { get; } = new(Repository.Root);

    public void Dispose()
    {
        server.DisposeAsync().AsTask().GetAwaiter().GetResult();
        Service.Dispose();
    }

    internal SparkConnectSession Connect(string settings = "") => new(ConnectAddress.Parse($"{Address}/;{settings}"), Hasty);
}
