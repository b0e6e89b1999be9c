using System.Diagnostics;
using System.Text.Json;
using MultiFit.Tests.Support;

namespace MultiFit.Benchmarks;

/// <summary>The median time of some work, the peak memory of its whole process, and the answer that it gave.</summary>
internal sealed record Measurement(double Seconds, long PeakBytes, long Tested = 0, double Log10P = 0)
{
    public const string ChildFlag = "--child";

    // The R package writes its smallest double for any p below it.
    private const double LeastTrustedLog10P = -295;

    public static Measurement Of(IWorkload work)
    {
        string benchmark = typeof(Measurement).Assembly.Location;
        ChildProcess child = ChildProcess.Run("dotnet", benchmark, ChildFlag, JsonSerializer.Serialize(work)).Succeeded();
        return JsonSerializer.Deserialize<Measurement>(child.Output)!;
    }

    /// <summary>The child's side. Memory is read after the first run, which warms the code and is timed only if alone.</summary>
    public static string RunChild(string json)
    {
        IWorkload work = JsonSerializer.Deserialize<IWorkload>(json)!;
        Func<(long Tested, PValue P)> run = work.Prepare();
        var clock = Stopwatch.StartNew();
        (long tested, PValue p) = run();
        var first = new Measurement(clock.Elapsed.TotalSeconds, Process.GetCurrentProcess().PeakWorkingSet64, tested, p.Log10);
        var times = new List<double>();
        while (times.Count < work.Repeats)
        {
            // Every run takes its memory anew from the system, as a user's does.
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            clock.Restart();
            run();
            times.Add(clock.Elapsed.TotalSeconds);
        }

        return JsonSerializer.Serialize(times.Count == 0 ? first : first with { Seconds = Median(times) });
    }

    /// <summary>A whole command, from the start of its process to the end.</summary>
    public static Measurement OfCommand(int repeats, string program, params string[] arguments) =>
        InTurns(repeats, [program], arguments)[0];

    /// <summary>The same for several programs. They take turns, so that a slow spell of the machine falls on all alike.</summary>
    public static Measurement[] InTurns(int repeats, string[] programs, string[] arguments)
    {
        ChildProcess[] Round(int _) => Array.ConvertAll(programs, program => ChildProcess.Run(program, arguments).Succeeded());
        ChildProcess[][] rounds = [.. Enumerable.Range(0, repeats + 1).Select(Round)];
        return [.. programs.Select((_, i) => OfRuns([.. rounds.Select(round => round[i])], arguments.Contains("--json")))];
    }

    /// <summary>A time means nothing if the answer is another.</summary>
    public void RequireSameAnswer(Measurement other)
    {
        bool bothTiny = Math.Max(Log10P, other.Log10P) < LeastTrustedLog10P;
        if (Tested != other.Tested || !(bothTiny || Math.Abs(Log10P - other.Log10P) <= 1e-6))
        {
            throw new InvalidOperationException(
                $"The answers differ: {Tested} tables and log10 p {Log10P}, against {other.Tested} and {other.Log10P}.");
        }
    }

    public override string ToString()
    {
        string time = Seconds switch
        {
            < 0.005 => $"{Seconds * 1e3:0.0} ms",
            < 1 => $"{Seconds * 1e3:0} ms",
            _ => $"{Seconds:0.0#} s",
        };
        return PeakBytes > 0 ? $"{time}, {PeakBytes / 1e6:N0} MB" : time;
    }

    private static Measurement OfRuns(ChildProcess[] runs, bool printedJson)
    {
        IEnumerable<ChildProcess> timed = runs.Length == 1 ? runs : runs.Skip(1);
        var measured = new Measurement(Median(timed.Select(run => run.Seconds)), runs.Max(run => run.PeakBytes));
        if (!printedJson)
            return measured;
        var result = JsonElement.Parse(runs[0].Output);
        long tested = result.GetProperty("tested").GetInt64();
        return measured with { Tested = tested, Log10P = result.GetProperty("log10P").GetDouble() };
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }
}
