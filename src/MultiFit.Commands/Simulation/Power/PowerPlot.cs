using System.Globalization;
using System.Xml.Linq;
using MultiFit.Text;

namespace MultiFit.Commands.Simulation.Power;

/// <summary>Draws rejection rates as SVG: a panel a scenario, against the rows if they vary and else the noise.</summary>
internal sealed class PowerPlot
{
    private const double PanelWidth = 290, PanelHeight = 200;
    private const double Left = 44, Right = PanelWidth - 18, Top = 28, Bottom = PanelHeight - 40;
    private const double LegendRow = 18;
    private const string Ink = "#1c2330", Muted = "#566070", Rule = "#e3e6eb";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    // Curves differ in their dashes too, so that they can be told apart in grey.
    private static readonly string[] Colours = ["#1f5a96", "#d55e00", "#00835f", "#a8508a", "#1c2330"];
    private static readonly string[] Dashes = ["none", "7 3", "2 3", "9 3 2 3"];

    private readonly IReadOnlyList<PowerEstimate> estimates;
    private readonly bool againstRows;
    private readonly List<string> curves;
    private readonly double alpha, highest;

    public PowerPlot(IReadOnlyList<PowerEstimate> estimates)
    {
        this.estimates = estimates;
        againstRows = Varies(each => each.Rows) || !Varies(each => each.Noise);
        curves = [.. estimates.Select(estimate => CurveOf(estimate.Case)).Distinct()];
        alpha = estimates[0].Case.Options.Alpha;
        highest = 2 * alpha < 1 && estimates.All(estimate => estimate.Interval.High <= 2 * alpha) ? 2 * alpha : 1;
    }

    public void Write(Stream stream)
    {
        var panels = estimates.GroupBy(estimate => estimate.Case.Scenario.Name).ToList();
        int across = Math.Min(3, panels.Count), down = (panels.Count + across - 1) / across;
        double legendTop = (down * PanelHeight) + 10;
        string[] named = [.. curves.Where(curve => curve.Length > 0)];
        double width = across * PanelWidth, height = legendTop + ((named.Length + 2) * LegendRow);
        XElement drawing = Shape("svg", ("width", width), ("height", height), ("viewBox", $"0 0 {width} {height}"),
            ("font-family", "Helvetica, Arial, sans-serif"), ("font-size", 11), ("fill", Ink));
        drawing.Add(new XElement(Svg + "title", "Rejection rates"));
        drawing.Add(Shape("rect", ("width", width), ("height", height), ("fill", "white")));
        foreach (var (place, panel) in panels.Index())
        {
            (int row, int column) = Math.DivRem(place, across);
            XElement group = Shape("g", ("transform", $"translate({column * PanelWidth} {row * PanelHeight})"));
            group.Add(Panel(panel));
            drawing.Add(group);
        }

        foreach (var (place, curve) in named.Index())
        {
            double y = legendTop + (place * LegendRow);
            drawing.Add(Curve(curve, [(Left, y), (Left + 30, y)]), Label(Left + 38, y, curve, "start"));
        }

        double notesTop = legendTop + (named.Length * LegendRow);
        drawing.Add(
            Label(Left, notesTop, $"Shaded: 95% interval from {ValueText.Count(estimates[0].Runs, "run")}.", "start", Muted),
            Label(Left, notesTop + LegendRow - 3, $"Dotted grey line: α = {ValueText.Number(alpha)}.", "start", Muted));
        drawing.Save(stream);
    }

    private static XElement Shape(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(each => new XAttribute(each.Name, Rounded(each.Value))));

    private static object Rounded(object value) => value is double number ? Math.Round(number, 1) : value;

    private static XElement Label(double x, double y, string text, string anchor = "middle", string colour = Ink)
    {
        XElement label = Shape("text", ("x", x), ("y", y + 4), ("text-anchor", anchor), ("fill", colour));
        label.Value = text;
        return label;
    }

    private static string Points(IEnumerable<(double X, double Y)> points) =>
        string.Join(' ', points.Select(point => string.Create(CultureInfo.InvariantCulture, $"{point.X:0.#},{point.Y:0.#}")));

    private static XElement Across(double y, string colour, string dashes = "none") =>
        Shape("line", ("x1", Left), ("x2", Right), ("y1", y), ("y2", y), ("stroke", colour), ("stroke-dasharray", dashes));

    private double Along(PowerCase setting) => againstRows ? Math.Log(setting.Rows) : setting.Noise;

    private double Y(double rate) => Bottom - ((Bottom - Top) * rate / highest);

    private IEnumerable<XElement> Panel(IEnumerable<PowerEstimate> ofScenario)
    {
        List<PowerEstimate> own = [.. ofScenario.OrderBy(each => Along(each.Case))];
        double least = Along(own[0].Case), most = Along(own[^1].Case);
        double Share(PowerCase each) => most > least ? (Along(each) - least) / (most - least) : 0.5;
        double X(PowerCase each) => Left + 6 + ((Right - Left - 12) * Share(each));
        return Frame(own[0].Case)
            .Concat(Ticks(own.Select(each => each.Case), X))
            .Concat(own.GroupBy(each => CurveOf(each.Case)).SelectMany(curve => CurveWithBand(curve, X)));
    }

    private IEnumerable<XElement> Frame(PowerCase first)
    {
        XElement title = Label(Left, 12, first.Scenario.Name, "start");
        title.Add(new XAttribute("font-weight", "bold"), new XAttribute("font-size", 12));
        yield return title;
        if (!againstRows)
            yield return Label(Right, 12, $"n = {ValueText.Count(first.Rows)}", "end", Muted);
        else if (first.Scenario.HasNoise && !Varies(each => each.Noise))
            yield return Label(Right, 12, $"noise {ValueText.Number(first.Noise)}", "end", Muted);
        yield return Label((Left + Right) / 2, Bottom + 27, againstRows ? "rows (log scale)" : "noise level", colour: Muted);
        XElement side = Label(0, 0, "rejection rate", colour: Muted);
        side.Add(new XAttribute("transform", $"translate(8 {(Top + Bottom) / 2}) rotate(-90)"));
        yield return side;

        foreach (double rate in Enumerable.Range(0, 6).Select(step => highest * step / 5))
        {
            yield return Across(Y(rate), Rule);
            yield return Label(Left - 4, Y(rate), ValueText.Number(rate), "end", Muted);
        }

        yield return Across(Y(alpha), Muted, "1 2");
    }

    // The values tried, as many as fit.
    private IEnumerable<XElement> Ticks(IEnumerable<PowerCase> leftToRight, Func<PowerCase, double> x)
    {
        double labelledTo = 0;
        foreach (PowerCase each in leftToRight)
        {
            string text = ValueText.Number(againstRows ? each.Rows : each.Noise);
            double halfWidth = Math.Max(14, (3.2 * text.Length) + 3);
            if (x(each) - halfWidth < labelledTo)
                continue;
            labelledTo = x(each) + halfWidth;
            yield return Label(x(each), Bottom + 11, text, colour: Muted);
        }
    }

    private IEnumerable<XElement> CurveWithBand(IGrouping<string, PowerEstimate> curve, Func<PowerCase, double> x)
    {
        string colour = Colours[curves.IndexOf(curve.Key) % Colours.Length];
        var upper = curve.Select(each => (x(each.Case), Y(each.Interval.High)));
        var lower = curve.Reverse().Select(each => (x(each.Case), Y(each.Interval.Low)));

        // The stroke is what shows a lone point's interval.
        yield return Shape("polygon", ("points", Points(upper.Concat(lower))), ("fill", colour), ("stroke", colour),
            ("stroke-width", curve.Count() == 1 ? 8 : 0), ("opacity", "0.16"));
        yield return Curve(curve.Key, curve.Select(each => (x(each.Case), Y(each.Rate))));
        foreach (PowerEstimate each in curve)
            yield return Shape("circle", ("cx", x(each.Case)), ("cy", Y(each.Rate)), ("r", 2), ("fill", colour));
    }

    private XElement Curve(string name, IEnumerable<(double X, double Y)> points)
    {
        int place = curves.IndexOf(name);
        string colour = Colours[place % Colours.Length], dashes = Dashes[place % Dashes.Length];
        return Shape("polyline", ("points", Points(points)), ("fill", "none"),
            ("stroke", colour), ("stroke-width", 1.6), ("stroke-dasharray", dashes));
    }

    // Names what sets a curve apart from the others in its panel.
    private string CurveOf(PowerCase setting)
    {
        bool noiseDiffers = againstRows && setting.Scenario.HasNoise && Varies(each => each.Noise);
        string?[] parts =
        [
            noiseDiffers ? $"noise {ValueText.Number(setting.Noise)}" : null,
            Varies(each => each.Strategy) ? setting.Strategy : null,
            Varies(each => each.Depth) ? $"exhaustive resolution {setting.Depth}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private bool Varies<T>(Func<PowerCase, T> setting) =>
        estimates.GroupBy(estimate => estimate.Case.Scenario.Name)
            .Any(panel => panel.DistinctBy(estimate => setting(estimate.Case)).Count() > 1);
}
