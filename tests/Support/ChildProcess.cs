using System.ComponentModel;
using System.Diagnostics;

namespace MultiFit.Tests.Support;

/// <summary>A program that has run to its end. Its peak memory is read while it runs, so a very short one has none.</summary>
internal sealed record ChildProcess(int ExitCode, string Output, string Error, double Seconds, long PeakBytes)
{
    public static Process Start(string program, IEnumerable<string> arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectStandardInput = true,
        })!;

    public static ChildProcess Run(string program, params IEnumerable<string> arguments)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Start(program, arguments);
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (Exception exception) when (exception is InvalidOperationException or Win32Exception)
            {
                // It ended between the two calls.
            }
        }

        double seconds = clock.Elapsed.TotalSeconds;
        return new ChildProcess(process.ExitCode, output.Result, error.Result, seconds, peak);
    }

    public ChildProcess Succeeded() =>
        ExitCode == 0 ? this : throw new InvalidOperationException($"A program ended with {ExitCode}:\n{Error}{Output}");
}
