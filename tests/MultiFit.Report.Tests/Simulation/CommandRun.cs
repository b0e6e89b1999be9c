using MultiFit.Commands;
using MultiFit.Commands.Terminal;

namespace MultiFit.Report.Tests;

internal sealed record CommandRun(int Code, string Output, string Error)
{
    /// <summary>Runs words split at spaces, then further arguments as they are.</summary>
    public static CommandRun Of(string words, params string[] more)
    {
        // The program's token can be cancelled, and some libraries treat such a one differently.
        using var interruption = new CancellationTokenSource();
        return Of(interruption.Token, [.. words.Split(' '), .. more]);
    }

    public static CommandRun Of(CancellationToken cancellation, params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        int code = CommandLineApp.Run(arguments, new CommandContext(output, error, cancellation));
        return new CommandRun(code, output.ToString(), error.ToString());
    }

    public string Succeeded()
    {
        Assert.True(Code == 0, Error);
        return Output;
    }

    public void AssertRefused(string because)
    {
        Assert.Equal((ExitCode.BadInput, ""), (Code, Output));
        Assert.Contains(because, Error);
    }
}
