using Microsoft.Spark.Sql;
using MultiFit.Commands;
using MultiFit.Commands.Terminal;
using MultiFit.Spark.Job;

if (Environment.GetEnvironmentVariable("DOTNETBACKEND_PORT") is null)
{
    Console.Error.WriteLine("This program is started by spark-submit; package.sh prints the command. To scan from a shell, use multifit.");
    return ExitCode.BadInput;
}

// The session comes before anything that can fail: YARN fails an application that ends without one.
var session = new SubmittedSession(SparkSession.Builder().AppName("multifit").GetOrCreate());
return ConsoleHost.Run(args, context => context with { HostSession = session });
