using System.Text.Json;

namespace MultiFit.IO.Writing;

internal static class JsonFaults
{
    /// <summary>Whether JSON was not as we write it: in its syntax, a missing field or a type.</summary>
    public static bool IsOne(Exception error) =>
        error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException;
}
