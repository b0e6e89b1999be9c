using System.Net.Security;
using Apache.Arrow;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Connect;

/// <summary>A session on a Spark Connect server: Spark 3.5 or later, or Databricks.</summary>
public sealed class SparkConnectSession : ISqlSession, IStreamingSession
{
    private readonly ConnectChannel channel;

    internal SparkConnectSession(ConnectAddress address, Patience patience, SslClientAuthenticationOptions? tls = null)
        : this(new ConnectChannel(address, patience, tls))
    {
    }

    internal SparkConnectSession(ConnectChannel channel) => this.channel = channel;

    bool IStreamingSession.DetectsCutResults => true;

    bool IStreamingSession.CanFetch => true;

    /// <summary>Prepares a session. The server is first contacted by the first statement.</summary>
    /// <param name="address">sc://host:port/;key=value;… A token may also come from SPARK_CONNECT_AUTHENTICATE_TOKEN.</param>
    /// <exception cref="InputException">The address is malformed.</exception>
    public static SparkConnectSession Open(string address) => Open(address, null, null);

    /// <summary>Prepares a session whose token may expire, or whose caller wants to hear of a server that is away.</summary>
    /// <param name="address">sc://host:port/;key=value;…</param>
    /// <param name="getToken">Gives a bearer token: before the first statement, and whenever the server refuses the last.</param>
    /// <param name="onWaiting">Given a sentence for the user, on any thread, after 15 s without the server.</param>
    /// <exception cref="InputException">The address is malformed.</exception>
    public static SparkConnectSession Open(string address, Func<CancellationToken, string>? getToken, Action<string>? onWaiting)
    {
        ArgumentNullException.ThrowIfNull(address);
        string? environmentToken = Environment.GetEnvironmentVariable(ConnectAddress.TokenVariable);
        var parsed = ConnectAddress.Parse(address, environmentToken, tokenComesLater: getToken is not null);
        return new(new ConnectChannel(parsed, new Patience(), null) { GetToken = getToken, OnWaiting = onWaiting });
    }

    /// <inheritdoc/>
    public IReadOnlyList<object?[]> Run(string sql, CancellationToken cancellation)
    {
        var rows = new List<object?[]>();
        Execute(sql, batch => ArrowRows.Append(batch, rows), cancellation);
        return rows;
    }

    void IStreamingSession.Fetch(string sql, ColumnReceiver receive, CancellationToken cancellation) =>
        Execute(sql, new ArrowColumns(receive).Deliver, cancellation);

    /// <summary>Releases the session on the server, unless the address named it, and closes the connection.</summary>
    public void Dispose() => channel.Dispose();

    private void Execute(string sql, Action<RecordBatch> receive, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (channel.GetToken is not null && !channel.Address.HasToken)
            channel.RenewToken(cancellation);
        new Operation(channel, sql, reply => ArrowReplies.Read(reply, receive)).Run(cancellation).GetAwaiter().GetResult();
    }
}
