using MultiFit.Text;
using static System.FormattableString;

namespace MultiFit.Report.Text;

/// <summary>A pair's strength in each run; null where it showed no dependence.</summary>
internal sealed record PairHistory(string Name, IReadOnlyList<double?> Strengths, bool HasAlert);

/// <summary>Pairs' strengths over a scan's runs, the last being this one. Like the opening, it is drawn with no script.</summary>
internal sealed record StrengthHistory(IReadOnlyList<string> Runs, IReadOnlyList<PairHistory> Pairs, int AllPairs, bool IsCohort)
{
    private const int Width = 330, Height = 132, Left = 28, Right = 320, Top = 8, Bottom = 110, LabelLength = 22;

    public string ToHtml()
    {
        string cohort = IsCohort ? " Each point is the mean over the samples in which the pair depends." : "";
        string rest = AllPairs > Pairs.Count ? $" These are {Pairs.Count} of {ValueText.Count(AllPairs, "pair")}." : "";
        return $"""
            <section class="history">
            <h2>Strength over {ValueText.Count(Runs.Count, "run")}</h2>
            <p class="introduction">A hollow point is a run in which the pair showed no dependence, or was not tested.
            Strength has no sign, so a reversal does not show here.{cohort}{rest}</p>
            <div>{string.Concat(Pairs.Select(Chart))}</div>
            </section>
            """;
    }

    private static double YOf(double strength) => Math.Round(Bottom - (strength * (Bottom - Top)), 1);

    private static string Rule(double strength) => Invariant(
        $"""<path class="rule" d="M{Left} {YOf(strength)}H{Right}"/><text x="{Left - 5}" y="{YOf(strength) + 4}" """)
        + Invariant($"""text-anchor="end">{strength}</text>""");

    private double XOf(int run) => Math.Round(Left + 4 + ((Right - Left - 8.0) * run / (Runs.Count - 1)), 1);

    private string Chart(PairHistory pair)
    {
        string name = DisplayText.Markup(pair.Name, DisplayText.NameLength);
        string line = string.Join(' ', pair.Strengths.Select((strength, run) => Invariant($"{XOf(run)},{YOf(strength ?? 0)}")));
        return $"""
            <figure{(pair.HasAlert ? " class=\"alerted\"" : "")}><h3>{name}</h3>
            <svg viewBox="0 0 {Width} {Height}" role="img" aria-label="The strength of {name} in each run">
            {Rule(0)}{Rule(0.5)}{Rule(1)}<polyline points="{line}"/>{string.Concat(pair.Strengths.Select(Point))}
            <text x="{Left}" y="{Height - 4}">{DisplayText.Markup(Runs[0], LabelLength)}</text>
            <text x="{Right}" y="{Height - 4}" text-anchor="end">{DisplayText.Markup(Runs[^1], LabelLength)}</text>
            </svg></figure>
            """;
    }

    private string Point(double? strength, int run)
    {
        string kind = (strength is null ? "hollow" : "") + (run == Runs.Count - 1 ? " last" : "");
        string figure = strength is null ? "none" : Invariant($"{strength:0.00}");
        string title = $"<title>{DisplayText.Markup(Runs[run], LabelLength)}: {figure}</title>";
        return Invariant($"""<circle class="{kind}" cx="{XOf(run)}" cy="{YOf(strength ?? 0)}" r="2.5">{title}</circle>""");
    }
}
