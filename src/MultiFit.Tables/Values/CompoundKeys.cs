using System.Text.RegularExpressions;

namespace MultiFit.Tables.Values;

/// <summary>
/// The key of a sample that several columns name: their values with slashes between, as in <c>d1/treated</c>. A missing value is
/// <c>(null)</c>, and a value that could be misread is quoted as in CSV, so different samples never share a key.
/// </summary>
internal static partial class CompoundKeys
{
    private const string Missing = "(null)";

    /// <summary>One column's value is the key itself.</summary>
    public static string? Join(IReadOnlyList<string?> values) =>
        values.Count == 1 ? values[0] : string.Join('/', values.Select(Written));

    /// <summary>The values that <see cref="Join"/> made a key of, given how many they were.</summary>
    public static string?[] Split(string? key, int columns) =>
        columns == 1 ? [key] : [.. Part().Matches(key + "/").Select(part => Read(part.Value[..^1]))];

    public static bool MayLackAValue(string? key) => key?.Contains(Missing, StringComparison.Ordinal) != false;

    private static string Written(string? value) => value switch
    {
        null => Missing,
        _ when value == Missing || value.AsSpan().ContainsAny('/', '"') => $"\"{value.Replace("\"", "\"\"")}\"",
        _ => value,
    };

    private static string? Read(string part) => part switch
    {
        Missing => null,
        ['"', .. var quoted, '"'] => quoted.Replace("\"\"", "\""),
        _ => part,
    };

    // Quoted stretches and plain letters, up to a slash.
    [GeneratedRegex("""("[^"]*"|[^"/])*/""")]
    private static partial Regex Part();
}
