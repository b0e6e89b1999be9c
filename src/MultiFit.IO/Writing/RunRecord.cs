using System.Globalization;

namespace MultiFit.IO.Writing;

/// <summary>Where a result came from: its inputs, engine, version and timings.</summary>
internal sealed record RunRecord(string Id, DateTime Started, TableRequest Request, string Engine)
{
    public static string ProductVersion => typeof(RunRecord).Assembly.GetName().Version!.ToString(3);

    /// <summary>The scan's name in its job file.</summary>
    public string? Scan { get; init; }

    /// <summary>The job file's parameters, resolved.</summary>
    public IReadOnlyDictionary<string, string>? Parameters { get; init; }

    /// <summary>The flags that were given, but for those that say how to reach Spark.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>How many files the in-process engine read.</summary>
    public int? Files { get; init; }

    public TimeSpan Reading { get; init; }

    public TimeSpan Scanning { get; init; }

    public string StartedText => Started.ToString("s", CultureInfo.InvariantCulture) + "Z";

    /// <summary>The inputs without any password or signature that a URI may carry.</summary>
    public IEnumerable<string> Inputs => Request.Inputs.Select(WithoutSecrets);

    /// <summary>A name that sorts by time, and that no other run has.</summary>
    public static string NewId(DateTime started) =>
        $"{started.ToString("s", CultureInfo.InvariantCulture).Replace("-", "").Replace(":", "")}Z-{Guid.NewGuid().ToString("N")[..8]}";

    public static string WithoutSecrets(string input)
    {
        int start = input.IndexOf("://", StringComparison.Ordinal) + 3;
        if (start < 3)
            return input;

        // In abfss://container@account the part before the @ is no secret; one with a colon is.
        int at = input.IndexOf('@', start), colon = input.IndexOf(':', start), slash = input.IndexOf('/', start);
        if (colon >= 0 && colon < at && (slash < 0 || colon < slash))
            input = input[..start] + input[(at + 1)..];

        // A ? is also a glob's wildcard, so only one that starts a query is cut.
        int query = input.LastIndexOf('?');
        return query > 0 && input.IndexOf('=', query) > 0 && input.IndexOf('/', query, input.IndexOf('=', query) - query) < 0 ? input[..query] : input;
    }
}
