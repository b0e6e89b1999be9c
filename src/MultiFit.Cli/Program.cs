using MultiFit.Commands;
using MultiFit.Spark;
using MultiFit.Spark.Connect;

return ConsoleHost.Run(args, context => context with { Connect = Connect });

// A method of its own, so that gRPC is loaded only for a scan on Spark.
static ISqlSession Connect(string address, Func<CancellationToken, string>? getToken, Action<string>? onWaiting) =>
    SparkConnectSession.Open(address, getToken, onWaiting);
