using MultiFit.Spark.StandIn;

if (args is ["--lines"])
{
    using var session = new DuckSession(Environment.CurrentDirectory);
    LineServer.Serve(session, Console.In, Console.Out);
    return 0;
}

if (args is not [var text, .. var traits] || !ushort.TryParse(text, out ushort port))
{
    Console.Error.WriteLine("Usage: dotnet run --project tests/MultiFit.Spark.StandIn -- PORT [3.3] [unity] [KEY=VALUE]…");
    return 2;
}

Cluster cluster = traits.Aggregate(new Cluster(), (so, trait) => trait switch
{
    "3.3" => so with { Version = "3.3.stand-in" },
    "unity" => so with { RefusesFileFunctions = true },
    _ => so.With(trait),
});
using var service = new StandInService(Environment.CurrentDirectory) { Cluster = cluster };
await using LoopbackServer server = await LoopbackServer.Start(service, port);
Console.WriteLine($"A stand-in for Spark, backed by DuckDB and meant for tests, is listening at {server.Address}");
await server.WaitForShutdown();
return 0;
