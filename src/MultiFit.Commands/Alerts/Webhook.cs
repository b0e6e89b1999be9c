using System.Net;
using System.Text.Json;
using MultiFit.Commands.Terminal;
using MultiFit.IO.Writing;
using MultiFit.Tables.Paths;
using MultiFit.Text;

namespace MultiFit.Commands.Alerts;

/// <summary>Posts a run's alerts as JSON, whose "text" is what Slack and Teams show.</summary>
internal sealed class Webhook(Uri address, CancellationToken cancellation)
{
    private const int Attempts = 4;

    // Teams refuses a message of over 28 KB.
    private const int MostAlertsSent = 30;

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The wait before the second attempt. Each later one is twice the last.</summary>
    public TimeSpan FirstWait { get; init; } = TimeSpan.FromSeconds(0.5);

    public static byte[] MessageOf(Review review, RunRecord run, string? night)
    {
        string subject = run.Scan ?? run.Request.Table ?? InputFile.Few([.. run.Inputs]);
        string when = night is null ? "" : $", {night}";
        string heading = $"MultiFit: {ValueText.Count(review.Alerts.Count, "alert")} in {subject}{when}";
        IEnumerable<string> lines = AlertText.Lines(review.Alerts).Select(line => $"• {line}").Prepend(heading);

        var body = new MemoryStream();
        using (Utf8JsonWriter json = JsonWriting.Open(body))
        {
            // Teams starts a new line only at an empty one.
            json.WriteStartObject();
            json.WriteString("text", string.Join("\n\n", lines.Select(AsChatText)));
            json.WriteBoolean("mrkdwn", false);
            json.WriteString("scan", run.Scan);
            json.WriteString("runId", run.Id);
            json.Objects("alerts", review.Alerts.Take(MostAlertsSent), alert => alert.WriteFields(json));
            json.WriteEndObject();
        }

        return body.ToArray();
    }

    /// <summary>Null once the message is taken, and else why it was not, in words that leave out the address.</summary>
    public string? Post(byte[] message)
    {
        // A redirect would hand the message to a host that the user did not name.
        using var client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false }) { Timeout = Timeout };
        TimeSpan wait = FirstWait;
        for (int attempt = 1; ; attempt++)
        {
            (string? failure, bool mayPass) = Send(client, message);
            if (failure is null || !mayPass || attempt == Attempts)
                return failure;
            cancellation.WaitHandle.WaitOne(wait);
            wait *= 2;
        }
    }

    // A column named <!channel> would page everybody in Slack, and one named [a](b) would be a link in Teams.
    private static string AsChatText(string line) => TerminalText.Escape(line)
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal)
        .Replace("](", "] (", StringComparison.Ordinal);

    private (string? Failure, bool MayPass) Send(HttpClient client, byte[] message)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, address) { Content = new ByteArrayContent(message) };
        request.Content.Headers.ContentType = new("application/json", "utf-8");
        try
        {
            using HttpResponseMessage reply = client.Send(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            bool mayPass = reply.StatusCode
                is HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError;
            return (reply.IsSuccessStatusCode ? null : $"it answered with status {(int)reply.StatusCode}", mayPass);
        }
        catch (HttpRequestException error)
        {
            return ($"it could not be reached ({EnumText.Of(error.HttpRequestError).Replace('-', ' ')})", true);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return ($"it did not answer within {Timeout.TotalSeconds} s", true);
        }
    }
}
