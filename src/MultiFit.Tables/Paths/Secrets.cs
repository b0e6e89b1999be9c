using System.Buffers;
using System.Text;

namespace MultiFit.Tables.Paths;

/// <summary>
/// Keeps passwords and signatures from leaving the program. Any layer, Spark too, may quote an input, so text is passed through
/// <see cref="Redact"/> where it leaves: for the terminal, the log of statements, or a result. That cuts them from whatever looks
/// like a URI, and masks those that <see cref="Learn(string)"/> has met wherever else they stand.
/// </summary>
internal static class Secrets
{
    private const string Mask = "***";

    // A shorter secret could be part of any word, so it is masked only where it is the whole text.
    private const int ShortestMaskedAnywhere = 6;

    private static readonly SearchValues<char> EndsOfUri = SearchValues.Create(" \t\r\n'\"`");
    private static readonly string[] TellingNames = ["token", "secret", "passw", "pwd", "credential", "signature"];
    private static readonly string[] TellingEndings = ["sig", "sas", "apikey", "api_key", "accesskey", "access_key"];

    // Each command has its own, which its threads share.
    private static readonly AsyncLocal<List<string>?> Known = new();

    /// <summary>Starts a command, which knows the secrets of its own arguments.</summary>
    public static void Start(IEnumerable<string> arguments)
    {
        Known.Value = [];
        foreach (string argument in arguments)
            Learn(argument);
    }

    /// <summary>Notes a parameter's value if its name tells that it is secret, and any secret that it holds.</summary>
    public static void Learn(string name, string value)
    {
        if (IsTelling(name))
            Add(value.TrimStart('?'));
        Learn(value);
    }

    /// <summary>Notes the secrets of a text that holds a URI.</summary>
    public static void Learn(string text)
    {
        if (!text.Contains(":/", StringComparison.Ordinal))
            return;

        if (LoginOf(text) is { } login)
            Add(text[login].TrimEnd('@').Split(':', 2)[1]);
        if (QueryStart(text) is not { } start)
            return;
        foreach (string[] setting in text[(start + 1)..].Split('&', ';').Select(setting => setting.Split('=', 2)))
        {
            if (setting.Length == 2 && IsTelling(setting[0]))
                Add(setting[1]);
        }

        if (text[start] == '?')
            Add(text[(start + 1)..]);
    }

    /// <summary>Notes a text that is secret as a whole.</summary>
    public static void Add(string secret)
    {
        if (Known.Value is not { } known || secret.Length == 0)
            return;
        lock (known)
        {
            known.AddRange(new[] { secret, Uri.UnescapeDataString(secret) }.Distinct().Except(known).ToList());
            known.Sort((a, b) => b.Length.CompareTo(a.Length));
        }
    }

    public static string Redact(string text)
    {
        if (Known.Value is { Count: > 0 } known)
        {
            lock (known)
                text = known.Contains(text) ? Mask : known.Aggregate(text, MaskIn);
        }

        return text.Contains(":/", StringComparison.Ordinal) ? CutFromUris(text) : text;
    }

    private static string MaskIn(string text, string secret) =>
        secret.Length < ShortestMaskedAnywhere ? text : text.Replace(secret, Mask, StringComparison.Ordinal);

    private static bool IsTelling(string name) =>
        TellingNames.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase))
        || TellingEndings.Any(word => name.EndsWith(word, StringComparison.OrdinalIgnoreCase));

    private static string CutFromUris(string text)
    {
        var clean = new StringBuilder();
        int done = 0;
        while (text.IndexOf(":/", done, StringComparison.Ordinal) is >= 0 and var colon)
        {
            int length = text.AsSpan(colon).IndexOfAny(EndsOfUri);
            string rest = (length < 0 ? text[colon..] : text.Substring(colon, length)).TrimEnd('.', ',', ':', ')');
            clean.Append(text, done, colon - done).Append(CutFromUri(rest));
            done = colon + rest.Length;
        }

        return clean.Append(text, done, text.Length - done).ToString();
    }

    private static string CutFromUri(string uri)
    {
        if (LoginOf(uri) is { } login)
            uri = uri[..login.Start] + uri[login.End..];
        return QueryStart(uri) is { } start ? uri[..start] : uri;
    }

    // user:password@. In abfss://container@account there is no secret, nor in hdfs://host:8020/a@b. A password may hold a slash.
    private static Range? LoginOf(string uri)
    {
        int start = uri.IndexOf("://", StringComparison.Ordinal) + 3;
        int colon = start < 3 ? -1 : uri.IndexOfAny([':', '/'], start);
        int firstAt = colon < 0 || uri[colon] == '/' ? -1 : uri.IndexOf('@', colon);
        if (firstAt < 0)
            return null;
        string[] afterColon = uri[(colon + 1)..firstAt].Split('/');
        if (afterColon is [{ Length: > 0 } port, _, ..] && port.All(char.IsAsciiDigit))
            return null;
        int hostLength = uri.AsSpan(firstAt).IndexOfAny('/', '?');
        return start..(uri.LastIndexOf('@', hostLength < 0 ? uri.Length - 1 : firstAt + hostLength) + 1);
    }

    // A ? is also a glob's wildcard, so only one before NAME= counts. Spark Connect's settings follow /; instead.
    private static int? QueryStart(string uri)
    {
        for (int at = uri.IndexOf(":/", StringComparison.Ordinal) + 2; at < uri.Length; at++)
        {
            if (uri[at] != '?' && !(uri[at] == ';' && uri[at - 1] == '/'))
                continue;
            int next = uri.IndexOfAny(['=', '/', '?'], at + 1);
            if ((next > 0 && uri[next] == '=') || uri.AsSpan(at + 1).StartsWith(Mask))
                return at;
        }

        return null;
    }
}
