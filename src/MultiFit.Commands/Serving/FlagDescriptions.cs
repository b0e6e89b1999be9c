using System.CommandLine;
using System.Text.Json;

namespace MultiFit.Commands.Serving;

/// <summary>A command's flags as JSON, from which the Python package's signatures are written.</summary>
internal static class FlagDescriptions
{
    public static void Write(Stream output, Command command)
    {
        using var json = new Utf8JsonWriter(output);
        json.WriteStartArray();
        foreach (Option flag in command.Options.Where(flag => !flag.Hidden))
        {
            json.WriteStartObject();
            json.WriteString("name", flag.Name);
            json.WriteString("value", flag.ValueType == typeof(bool) ? null : flag.HelpName);
            json.WriteBoolean("valueIsOptional", flag.Arity.MinimumNumberOfValues == 0);
            json.WriteBoolean("repeats", flag.Arity.MaximumNumberOfValues > 1);
            json.WriteString("description", flag.Description);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
