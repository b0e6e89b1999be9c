using System.Collections.Concurrent;
using Grpc.Core;
using MultiFit.Spark.Connect;

namespace MultiFit.Cli.Tests;

public sealed class TokenAndWaitingTests : IDisposable
{
    private const string Thirty = "SELECT i FROM range(30) AS t(i)";

    private readonly StandInServer server = new();
    private readonly ScratchFolder folder = new();
    private readonly ConcurrentQueue<string> notices = [];

    public void Dispose()
    {
        server.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(StatusCode.Unauthenticated, "echo SECRET-$n")]
    [InlineData(StatusCode.PermissionDenied, """printf '{\n "access_token": "SECRET-%s", "expires_in": 3600\n}\n' $n""")]
    public void A_token_that_expires_during_a_scan_is_fetched_again(StatusCode refusal, string print)
    {
        int replies = 0;
        server.Service.BeforeReply = (_, call) =>
        {
            if (call.RequestHeaders.GetValue("authorization") != $"Bearer SECRET-{(++replies <= 7 ? 1 : 2)}")
                throw new RpcException(new Status(refusal, "Token is expired"));
        };
        Cli run = Scan(Counting(print)).Succeeded();
        Assert.Contains("120", run.Output);
        Assert.Equal(2, File.ReadAllLines(folder["runs"]).Length);
    }

    [Fact]
    public void A_fresh_token_that_is_refused_too_ends_the_scan_and_is_never_shown()
    {
        server.Service.BeforeReply = (_, call) => throw new RpcException(
            new Status(StatusCode.Unauthenticated, $"bad {call.RequestHeaders.GetValue("authorization")}"));
        Cli run = Scan(Counting("echo SECRET-$n"), "--verbose");
        Assert.Equal((1, 2), (run.ExitCode, File.ReadAllLines(folder["runs"]).Length));
        Assert.Contains("Check the token", run.Error);
        Assert.DoesNotContain("SECRET", run.Error);
    }

    [Theory]
    [InlineData("echo SECRET; exit 7", 1, "failed, with code 7")]
    [InlineData("echo Your token is SECRET", 2, "must print the token alone")]
    [InlineData("echo '{SECRET'", 2, "must print the token alone")]
    public void A_command_that_gives_no_token_is_explained(string command, int code, string message)
    {
        Cli run = Scan(command);
        Assert.Equal(code, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.DoesNotContain("SECRET", run.Error);
    }

    [Theory]
    [InlineData("sc://cluster.invalid/;use_ssl=false", "only over TLS")]
    [InlineData("sc://cluster.invalid/;token=a", "leave one out")]
    public void A_fetched_token_is_guarded_like_any_other(string address, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => SparkConnectSession.Open(address, _ => "token", null)).Message);

    [Theory]
    [InlineData(StatusCode.FailedPrecondition, "Cluster is in unexpected state Pending.")]
    [InlineData(StatusCode.Unavailable, "no healthy upstream")]
    public void A_server_that_is_away_is_told_of_and_waited_for(StatusCode code, string detail)
    {
        using SparkConnectSession session = Watched();
        session.Run(Thirty, default);
        bool Told() => notices.Any(notice => notice.Contains(detail.TrimEnd('.')));
        server.Service.BeforeReply = (_, _) =>
        {
            if (!Told())
                throw new RpcException(new Status(code, detail));
        };
        Assert.Equal(30, session.Run(Thirty, default).Count);
        Assert.Matches("has not answered for .* Still retrying", notices.Last());
    }

    private SparkConnectSession Watched()
    {
        Patience patience = StandInServer.Hasty with { Retries = 1000, Notice = TimeSpan.FromMilliseconds(150) };
        var address = ConnectAddress.Parse(server.Address);
        return new(new ConnectChannel(address, patience, null) { OnWaiting = notices.Enqueue });
    }

    private string Counting(string print) => $"echo >> '{folder["runs"]}'; n=$(($(wc -l < '{folder["runs"]}'))); {print}";

    private Cli Scan(string tokenCommand, params string[] more)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The commands need a POSIX shell.");
        string[] scan = ["scan", Simulated.Parquet(folder["a.parquet"]), "--x", "x", "--y", "y", "--max-resolution", "0"];
        return Cli.Run([.. scan, "--remote", $"{server.Address}/;use_ssl=false", "--token-command", tokenCommand, .. more]);
    }
}
