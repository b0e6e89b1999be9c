using System.CommandLine;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Guarding;
using MultiFit.Commands.Terminal;
using MultiFit.Spark;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;

namespace MultiFit.Commands.Clusters;

/// <summary>The flags that send a command to Spark.</summary>
internal sealed class SparkFlags
{
    private const string FromEnvironment = "env";
    private const string RemoteVariable = "SPARK_REMOTE";

    private readonly Option<string> remote = Flag.Value(
        "--remote", "sc://HOST:PORT",
        $"Run on Spark, through Spark Connect. '{FromEnvironment}' takes the address from {RemoteVariable}.");

    private readonly Option<string> tokenCommand = Flag.Value(
        TokenCommand.FlagName, "COMMAND",
        "A shell command that prints the token for --remote. It is run again when that expires.");

    private readonly Option<string> logSql = Flag.Value("--log-sql", "FILE", "Keep each statement sent to Spark, with its time.");

    private readonly Option<bool> noCache = Flag.Switch(
        "--no-cache", "On Spark, read the source at every pass: for a table too large for the executors' disks.");

    /// <summary>The value of --remote as it was typed, secrets and all.</summary>
    public string? Address(ParseResult parsed) => parsed.GetValue(remote);

    public void AddTo(Command command) => command.AddUnder(Heading.Spark, remote, tokenCommand, logSql, noCache);

    /// <summary>
    /// The session to run on, or null to run in process. Always dispose of it: that leaves the host's session open. Without a
    /// <paramref name="guard"/> for its file, no statement is logged.
    /// </summary>
    public ISqlSession? Open(ParseResult parsed, CommandContext context, OutputGuard? guard)
    {
        ISqlSession? session = Open(parsed.GetValue(remote), parsed.GetValue(tokenCommand), context);
        string? path = parsed.GetValue(logSql);
        if (session is null)
        {
            string? flag = path is not null ? logSql.Name : parsed.GetValue(noCache) ? noCache.Name : PlanFlags.GivenIn(parsed);
            return flag is null ? null : throw new InputException($"{flag} needs --remote.");
        }

        session = path is null || guard is null ? session : Logged(session, path, guard);
        return parsed.GetValue(noCache) ? new UncachedSession(session) : session;
    }

    private LoggedSession Logged(ISqlSession session, string path, OutputGuard guard)
    {
        try
        {
            return new LoggedSession(session, SqlLog.Open(logSql.Name, path, guard));
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    private static ISqlSession? Open(string? address, string? tokenCommand, CommandContext context)
    {
        if (address is null && tokenCommand is not null)
            throw new InputException($"{TokenCommand.FlagName} needs --remote.");
        if (address is null)
            return context.HostSession is { } host ? new BorrowedSession(host) : null;
        if (context.HostSession is not null)
            throw new InputException("The job already runs on Spark, so leave out --remote.");
        if (address == FromEnvironment)
        {
            address = Environment.GetEnvironmentVariable(RemoteVariable)
                ?? throw new InputException($"--remote {FromEnvironment}: {RemoteVariable} is not set.");
            Secrets.Learn(address);
        }

        Connector connect = context.Connect ?? throw new InputException("--remote: this program has no Spark Connect.");
        return connect(address, tokenCommand is null ? null : new TokenCommand(tokenCommand).Run, Warn);

        void Warn(string text)
        {
            // A terminal's last line may hold the progress.
            if (context.ErrorIsTerminal)
                context.Error.WriteLine();
            context.Error.WriteSafeLine($"warning: {text}");
        }
    }

    private sealed class BorrowedSession(ISqlSession host) : ForwardingSession(host, owned: false);
}
