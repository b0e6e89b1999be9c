using System.Diagnostics;
using MultiFit.Text;

namespace MultiFit.Commands.Terminal;

/// <summary>Progress on standard error: a bar redrawn in place on a terminal, and plain lines anywhere else.</summary>
internal sealed class ProgressDisplay(CommandContext context, bool quiet)
    : IProgress<ScanProgress>, IProgress<double>, IDisposable
{
    private const int BarWidth = 16;

    // A line that wraps cannot be redrawn.
    private const int LineWidth = 79;
    private static readonly TimeSpan BetweenRedraws = TimeSpan.FromSeconds(0.1), BetweenLines = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private readonly Stopwatch elapsed = Stopwatch.StartNew();
    private TimeSpan lastShown;
    private bool drawn;

    public void Report(double value) => Show("reading", value, $"{value * 100:0}%");

    public void Report(ScanProgress value)
    {
        string samples = value.Samples > 1 ? $" in {ValueText.Count(value.Samples, "sample")}" : "";
        Show(
            $"resolution {value.Resolution} of at most {value.MaxResolution}",
            value.Resolution / (value.MaxResolution + 1.0),
            $"{ValueText.Count(value.Cuboids, "cuboid")}{samples}, {ValueText.Count(value.Tested, "table")} so far",
            always: true);
    }

    /// <summary>
    /// Shows how far a stage has come. Unless <paramref name="always"/>, calls that come too fast are passed over.
    /// </summary>
    public void Show(string stage, double share, string detail, bool always = false)
    {
        lock (gate)
        {
            bool redraws = context.ErrorIsTerminal || context.Progress is not null;
            if (quiet || (!always && elapsed.Elapsed - lastShown < (redraws ? BetweenRedraws : BetweenLines)))
                return;
            lastShown = elapsed.Elapsed;
            string text = TerminalText.Escape($"{stage}: {detail}");
            if (context.Progress is { } host)
            {
                host(text, Math.Clamp(share, 0, 1));
                return;
            }

            if (!context.ErrorIsTerminal)
            {
                context.Error.WriteLine(text);
                return;
            }

            int filled = (int)Math.Round(Math.Clamp(share, 0, 1) * BarWidth);
            string line = $"{new string('█', filled)}{new string('░', BarWidth - filled)} {text}";
            context.Error.Write($"\r{Fit(line).PadRight(LineWidth)}");
            drawn = true;
        }
    }

    /// <summary>A line that is too long loses its last clauses, or else its last words.</summary>
    public static string Fit(string line)
    {
        if (line.Length <= LineWidth)
            return line;
        int clause = line.LastIndexOf(", ", LineWidth, StringComparison.Ordinal);
        return line[..(clause > 0 ? clause : line.LastIndexOf(' ', LineWidth))];
    }

    public void Dispose() => Clear();

    /// <summary>Takes the bar off the screen.</summary>
    public void Clear()
    {
        lock (gate)
        {
            if (drawn)
                context.Error.Write($"\r{new string(' ', LineWidth)}\r");
            drawn = false;
        }
    }
}
