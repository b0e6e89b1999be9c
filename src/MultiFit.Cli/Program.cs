using MultiFit.Commands;
using MultiFit.Spark.Connect;

return ConsoleHost.Run(args, context => context with { Connect = address => SparkConnectSession.Open(address) });
