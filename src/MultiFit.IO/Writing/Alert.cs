using System.Text.Json;

namespace MultiFit.IO.Writing;

/// <summary>What can raise an alert, the gravest first. These are the values of --fail-on.</summary>
internal enum AlertKind
{
    Lost,
    Dropped,
    Shift,
    NoBaseline,
    Change,
    Dependence,
}

/// <summary>Something that a scheduled scan should tell its owner, in <paramref name="Text"/> and in figures.</summary>
internal sealed record Alert(AlertKind Kind, string Text, string? Group = null, string? X = null, string? Y = null)
{
    /// <summary>A shifted table's φ, the share of rows dropped, or the rows tested.</summary>
    public (double Before, double After)? Figures { get; init; }

    public (double Before, double After)? OddsRatios { get; init; }

    public PValue? PAdjusted { get; init; }

    /// <summary>Whether the user asked the run to fail on this kind.</summary>
    public bool Fails { get; init; }

    public void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("kind", EnumText.Of(Kind));
        json.WriteBoolean("fails", Fails);
        json.WriteString("text", Text);
        json.WriteString("group", Group);
        json.WriteString("x", X);
        json.WriteString("y", Y);
        json.Real("before", Figures?.Before);
        json.Real("after", Figures?.After);
        json.Real("oddsRatioBefore", OddsRatios?.Before);
        json.Real("oddsRatioAfter", OddsRatios?.After);
        json.P("Adjusted", PAdjusted);
    }
}

/// <summary>The run that was compared with, and how many tables could be.</summary>
internal sealed record BaselineUsed(string Path, string? RunId, int Compared, int NotCompared);

/// <summary>A run as its baseline and the user's rules judge it.</summary>
internal sealed record Review(IReadOnlyList<Alert> Alerts, BaselineUsed? Baseline, IReadOnlyList<string> Warnings)
{
    public bool Fails => Alerts.Any(alert => alert.Fails);

    public void WriteFields(Utf8JsonWriter json)
    {
        json.Objects("alerts", Alerts, alert => alert.WriteFields(json));
        if (Baseline is not { } baseline)
            return;
        json.Object("baseline", () =>
        {
            json.WriteString("path", baseline.Path);
            json.WriteString("runId", baseline.RunId);
            json.Whole("compared", baseline.Compared);
            json.Whole("notCompared", baseline.NotCompared);
        });
    }
}
