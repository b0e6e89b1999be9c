using System.Globalization;

namespace MultiFit.Spark.Connect;

/// <summary>
/// A parsed sc://host:port/;key=value;… address. It holds secrets, so no message quotes it and it is not a record.
/// </summary>
internal sealed class ConnectAddress
{
    public const string TokenVariable = "SPARK_CONNECT_AUTHENTICATE_TOKEN";

    private const string Scheme = "sc://";
    private const int DefaultPort = 15002;
    private const int DefaultMessageBytes = 128 << 20;
    private const int ShortestSecretHeader = 8;

    private string[] tokens = [];

    private ConnectAddress(Uri server, Dictionary<string, string> settings, string? environmentToken, bool tokenComesLater)
    {
        string? Take(string key) => settings.Remove(key, out string? value) ? value : null;

        string? token = Take("token");
        if (token is not null && tokenComesLater)
            throw Bad("it has a token, and another is to be fetched, so leave one out");
        token ??= tokenComesLater || environmentToken is "" ? null : environmentToken;
        bool hasToken = token is not null || tokenComesLater, tls = hasToken;
        if (Take("use_ssl") is { } ssl && !bool.TryParse(ssl, out tls))
            throw Bad("use_ssl must be true or false");
        if (hasToken && !tls && !server.IsLoopback)
            throw Bad("a token is sent to another machine only over TLS, so leave out use_ssl=false");
        Server = new UriBuilder(tls ? "https" : "http", server.Host, server.Port < 0 ? DefaultPort : server.Port).Uri;
        UserId = Take("user_id") ?? "multifit";
        UserAgent = Take("user_agent") ?? "multifit";
        if (Take("session_id") is { } session)
            SessionId = Guid.TryParseExact(session, "D", out _) ? session : throw Bad("session_id must be a UUID");
        if (Take("grpc_max_message_size") is { } size)
        {
            MessageBytes = int.TryParse(size, NumberStyles.None, CultureInfo.InvariantCulture, out int bytes) && bytes > 0
                ? bytes
                : throw Bad("grpc_max_message_size must be a number of bytes");
        }

        foreach ((string key, string value) in settings)
        {
            bool isPlain = key.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.');
            if (!isPlain || key.EndsWith("-bin", StringComparison.Ordinal))
                throw Bad("a key may hold only letters, digits and - _ . and may not end in -bin");
            CheckHeader(value);
        }

        Headers = settings;
        if (token is not null)
            UseToken(token);
    }

    public Uri Server { get; }

    public bool UsesTls => Server.Scheme == Uri.UriSchemeHttps;

    public bool HasToken => tokens.Length > 0;

    public string UserId { get; }

    public string UserAgent { get; }

    /// <summary>An existing session to join, which is then not ours to release.</summary>
    public string? SessionId { get; }

    public int MessageBytes { get; } = DefaultMessageBytes;

    public IReadOnlyDictionary<string, string> Headers { get; private set; }

    public static ConnectAddress Parse(string address, string? environmentToken = null, bool tokenComesLater = false)
    {
        address = address.Trim();
        if (!address.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            throw Bad("it must start with sc://");
        string[] parts = address[Scheme.Length..].Split(';');
        string authority = parts[0].TrimEnd('/');
        if (authority.Any("/\\@?#=".Contains) || !Uri.TryCreate(Scheme + authority, UriKind.Absolute, out Uri? server)
            || server.Port == 0 || Uri.CheckHostName(server.Host) == UriHostNameType.Unknown
            || !Uri.TryCreate("http://" + authority, UriKind.Absolute, out _))
        {
            throw Bad("it needs a host, an optional port from 1 to 65535, and no path");
        }

        var settings = new Dictionary<string, string>();
        foreach (string setting in parts.Skip(1).Where(part => part.Length > 0))
        {
            if (setting.Split('=', 2) is not [{ Length: > 0 } key, { Length: > 0 } value])
                throw Bad("each setting must be key=value");
            if (!settings.TryAdd(key.ToLowerInvariant(), Uri.UnescapeDataString(value)))
                throw Bad("a key is given twice");
        }

        return new ConnectAddress(server, settings, environmentToken, tokenComesLater);
    }

    /// <summary>Sends this token from now on. Earlier ones stay secret.</summary>
    public void UseToken(string token)
    {
        CheckHeader(token);
        tokens = [.. tokens, token];
        Headers = new Dictionary<string, string>(Headers) { ["authorization"] = $"Bearer {token}" };
    }

    /// <summary>Takes the secrets out of a server's text, since a proxy may quote the headers that it was sent.</summary>
    public string Redact(string text) => Headers
        .Where(header => header.Value.Length >= ShortestSecretHeader && !header.Key.EndsWith("-id", StringComparison.Ordinal))
        .Select(header => header.Value)
        .Concat(tokens)
        .Aggregate(text, (rest, secret) => rest.Replace(secret, "***", StringComparison.Ordinal));

    public override string ToString() => $"{Scheme}{Server.Host}:{Server.Port}";

    private static void CheckHeader(string value)
    {
        if (!value.All(c => c is >= ' ' and <= '~'))
            throw Bad("a token or header may hold only printable ASCII characters");
    }

    private static InputException Bad(string reason) =>
        new($"The Spark Connect address cannot be used: {reason}. The form is sc://HOST:PORT/;key=value;key=value.");
}
