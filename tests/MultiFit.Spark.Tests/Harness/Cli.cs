using MultiFit.Commands;
using MultiFit.Commands.Terminal;
using MultiFit.Spark.Connect;

namespace MultiFit.Spark.Tests;

/// <summary>A command's outcome, run in process.</summary>
internal sealed record Cli(int Code, string Output, string Error)
{
    public static Cli Run(params string[] arguments) => Run(null, default, arguments);

    public static Cli Run(ISqlSession? host, CancellationToken cancellation, params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        var context = new CommandContext(output, error, cancellation) { HostSession = host, Connect = SparkConnectSession.Open };
        int code = CommandLineApp.Run(arguments, context);
        return new(code, output.ToString(), error.ToString());
    }

    public Cli Succeeded()
    {
        Assert.True(Code == 0, Error);
        return this;
    }
}
