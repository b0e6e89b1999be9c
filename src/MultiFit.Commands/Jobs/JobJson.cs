using System.Text.Json;
using MultiFit.Commands.Alerts;
using MultiFit.Commands.Outputs;
using MultiFit.IO.Writing;

namespace MultiFit.Commands.Jobs;

/// <summary>How one scan of a job ended. <paramref name="Result"/> writes its JSON, if it has one.</summary>
internal sealed record JobStep(string Name, Ending Ending, string? Error = null, Action<Stream>? Result = null);

/// <summary>What `run --json` prints. Each scan is written as it ends, so that no two results are in memory together.</summary>
internal static class JobJson
{
    public static void Write(IEnumerable<JobStep> steps, Func<int> exitCode, Stream stream)
    {
        using Utf8JsonWriter json = JsonWriting.Open(stream);
        json.WriteStartObject();
        json.Whole("formatVersion", ResultJson.FormatVersion);
        json.Objects("scans", steps, step =>
        {
            json.WriteString("name", step.Name);
            json.Whole("exitCode", step.Ending.ExitCode);
            json.WriteString("error", step.Error);
            json.WritePropertyName("result");
            string result = step.Result is null ? "null" : ResultFiles.AsText(step.Result).TrimEnd();
            json.WriteRawValue(result, skipInputValidation: true);
        });
        json.Whole("exitCode", exitCode());
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }
}
