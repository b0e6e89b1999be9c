using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using MultiFit.Tables.Paths;

namespace MultiFit.Commands.Clusters;

/// <summary>The user's shell command that prints a bearer token. Neither it nor what it prints enters a message.</summary>
internal sealed class TokenCommand(string command)
{
    public const string FlagName = "--token-command";

    // Enough for a login in a browser, and a scheduled scan still ends.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    // As the command lines of Databricks and Azure print it.
    private static readonly string[] JsonKeys = ["access_token", "accessToken"];

    public string Run(CancellationToken cancellation)
    {
        string token = TokenIn(Output(cancellation).Trim());
        if (token.Length == 0 || !token.All(c => c is > ' ' and <= '~'))
            throw new InputException($"{FlagName} must print the token alone, or JSON with an {JsonKeys[0]}, and it did not.");
        Secrets.Add(token);
        return token;
    }

    private static string TokenIn(string output)
    {
        if (!output.StartsWith('{'))
            return output;
        try
        {
            IEnumerable<JsonProperty> fields = JsonElement.Parse(output).EnumerateObject();
            return fields.Where(field => JsonKeys.Contains(field.Name)).Select(field => $"{field.Value}").LastOrDefault("");
        }
        catch (JsonException)
        {
            return "";
        }
    }

    // Its standard error is ours, for prompts and causes. Its standard input is not, as ours may carry data.
    private Process Start()
    {
        ProcessStartInfo start = OperatingSystem.IsWindows()
            ? new("cmd.exe", $"/d /s /c \"{command}\"")
            : new("/bin/sh", ["-c", command]);
        (start.RedirectStandardInput, start.RedirectStandardOutput) = (true, true);
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new EngineException($"{FlagName} could not be started: {error.Message}", error);
        }
    }

    private string Output(CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Patience);
        using Process process = Start();
        try
        {
            process.StandardInput.Close();
            string output = process.StandardOutput.ReadToEndAsync(limit.Token).WaitAsync(limit.Token).GetAwaiter().GetResult();
            process.WaitForExitAsync(limit.Token).GetAwaiter().GetResult();
            return process.ExitCode == 0
                ? output
                : throw new EngineException($"{FlagName} failed, with code {process.ExitCode}.");
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            cancellation.ThrowIfCancellationRequested();
            throw new EngineException($"{FlagName} gave no token within {Patience.TotalMinutes} minutes.");
        }
    }
}
