using MultiFit.Commands;
using MultiFit.Commands.Terminal;
using MultiFit.Spark.Job;

if (Environment.GetEnvironmentVariable("DOTNETBACKEND_PORT") is null)
{
    Console.Error.WriteLine("spark-submit starts this program, as package.sh shows. To scan from a shell, use multifit.");
    return ExitCode.BadInput;
}

// Only Microsoft.Spark writes to Console.Out: the commands have streams of their own.
Console.SetOut(new BridgeLogFilter(Console.Out));

// The session comes before anything that can fail: YARN fails an application that ends without one.
var session = SubmittedSession.Start();
return ConsoleHost.Run(args, context => context with { HostSession = session });
