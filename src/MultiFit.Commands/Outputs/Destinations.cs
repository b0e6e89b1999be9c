namespace MultiFit.Commands.Outputs;

/// <summary>Where the user wants a result: the values of --out, --tables and --report.</summary>
internal sealed record Destinations(string? Out = null, string? Tables = null, string? Report = null, bool Overwrite = false)
{
    public bool IsEmpty => (Out ?? Tables ?? Report) is null;

    public bool WantsReport => (Out ?? Report) is not null;
}
