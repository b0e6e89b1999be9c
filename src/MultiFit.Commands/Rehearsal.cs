namespace MultiFit.Commands;

/// <summary>
/// Tests a few made-up rows on a spare core, and throws the answer away. Most of a small run is the loading and compiling of
/// code, and this does so for the test while the command still parses its flags and opens its input.
/// </summary>
internal static class Rehearsal
{
    private const int Rows = 256;

    public static void Start(string[] arguments)
    {
        // Whoever limits the threads may have no core to spare.
        if (Environment.ProcessorCount < 2 || Array.Exists(arguments, IsThreadsFlag))
            return;
        Action? work = arguments switch
        {
            ["pairs", ..] => Pairs,
            ["scan" or "run", ..] => Scan,
            _ => PythonRequests.IsOne(arguments) ? Scan : null,
        };
        if (work is not null)
            new Thread(() => Try(work)) { IsBackground = true }.Start();
    }

    private static bool IsThreadsFlag(string argument) => argument.StartsWith("--threads", StringComparison.Ordinal);

    private static void Try(Action work)
    {
        try
        {
            work();
        }
        catch (OutOfMemoryException)
        {
            // The command has taken it all, and will say so itself.
        }
    }

    private static void Scan() =>
        _ = Independence.Scan([Rising()], [Rising()], new ScanOptions { Threads = 1 }).Findings[^1].ToString();

    private static void Pairs() => _ = Independence.Pairs([Rising(), Rising()], new PairsOptions { Threads = 1 });

    private static double[] Rising()
    {
        double[] values = new double[Rows];
        for (int row = 0; row < Rows; row++)
            values[row] = Math.Sqrt(row);
        return values;
    }
}
