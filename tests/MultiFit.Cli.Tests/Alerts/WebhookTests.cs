using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using MultiFit.Commands.Alerts;

namespace MultiFit.Cli.Tests;

/// <summary>Alerts are posted to a server of the test's own, on the loopback address.</summary>
public sealed class WebhookTests : IDisposable
{
    private const string Secret = "T000/B000/hookSECRET";

    private static readonly string EqualColumns = string.Concat(Enumerable.Range(0, 100).Select(row => $"{row},{row}\n"));

    private readonly ScratchFolder scratch = new();
    private readonly TcpListener server = new(IPAddress.Loopback, 0);

    public WebhookTests() => server.Start();

    private string Address => $"http://{server.LocalEndpoint}/{Secret}";

    private string[] Alerting =>
    [
        "scan", scratch.Write("t.csv", "<!channel>,[a](b)\n" + EqualColumns),
        "--x", "<!channel>", "--y", "[a](b)", "--fail-on-dependence", "--out", scratch["out"], "--notify", Address,
    ];

    public void Dispose()
    {
        server.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task Alerts_are_posted_as_text_after_a_retry_and_the_address_is_kept_nowhere()
    {
        Task<List<string>> received = Answer(503, 200);

        Cli run = Cli.Run(Alerting);

        List<string> bodies = await received;
        JsonElement message = JsonElement.Parse(bodies[1]);
        Assert.Equal((3, bodies[0]), (run.ExitCode, bodies[1]));
        Assert.Contains("&lt;!channel&gt; and [a] (b) are dependent", message.GetProperty("text").GetString());
        Assert.Equal("<!channel>", message.GetProperty("alerts")[0].GetProperty("x").GetString());
        Assert.DoesNotContain("hookSECRET", run.Output + run.Error + File.ReadAllText(scratch["out/result.json"]) + bodies[1]);
    }

    [Theory]
    [InlineData("3", 3, "warning")]
    [InlineData("0", 1, "error")]
    public async Task An_alert_that_was_not_posted_still_shows_in_the_exit_code(string chosen, int exitCode, string level)
    {
        Task<List<string>> received = Answer(404);

        Cli run = Cli.Run([.. Alerting, "--alert-exit-code", chosen]);

        await received;
        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains($"{level}: The alerts were not posted to the webhook: it answered with status 404.", run.Error);
        Assert.DoesNotContain("hookSECRET", run.Error);
        Assert.True(File.Exists(scratch["out/_SUCCESS"]));
        Assert.False(server.Pending());
    }

    [Fact]
    public async Task The_address_may_come_from_the_environment()
    {
        Task<List<string>> received = Answer(200);

        var run = ChildProcess.Run("env", [$"MULTIFIT_NOTIFY={Address}", Cli.Program, .. Alerting[..^2]]);

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("1 alert in", Assert.Single(await received));
    }

    [Fact]
    public void Nothing_is_posted_without_an_alert()
    {
        Cli.Run([.. Alerting, "--alpha", "1e-300"]).Succeeded();

        Assert.False(server.Pending());
    }

    [Fact]
    public void A_server_that_never_answers_is_given_up()
    {
        var webhook = new Webhook(new Uri(Address), default) { Timeout = TimeSpan.FromSeconds(0.1), FirstWait = TimeSpan.Zero };

        Assert.Equal("it did not answer within 0.1 s", webhook.Post("{}"u8.ToArray()));
    }

    private Task<List<string>> Answer(params int[] statuses) =>
        Task.Factory.StartNew(() => statuses.Select(AnswerOne).ToList(), TaskCreationOptions.LongRunning);

    private string AnswerOne(int status)
    {
        const string LengthHeader = "Content-Length: ";
        using TcpClient client = server.AcceptTcpClient();
        using var reader = new StreamReader(client.GetStream(), Encoding.Latin1);
        char[] body = [];
        while (reader.ReadLine() is { Length: > 0 } header)
        {
            if (header.StartsWith(LengthHeader, StringComparison.Ordinal))
                body = new char[int.Parse(header[LengthHeader.Length..])];
        }

        reader.ReadBlock(body);
        string reply = $"HTTP/1.1 {status} X\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";
        client.GetStream().Write(Encoding.ASCII.GetBytes(reply));
        return Encoding.UTF8.GetString(Encoding.Latin1.GetBytes(body));
    }
}
