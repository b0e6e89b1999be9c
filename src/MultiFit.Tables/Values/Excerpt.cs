namespace MultiFit.Tables.Values;

/// <summary>Quotes a user's text in a message, which a runaway field must not swamp.</summary>
internal static class Excerpt
{
    private const int Longest = 60;

    public static string Of(ReadOnlySpan<char> text) =>
        text.Length <= Longest ? $"'{text}'" : $"'{text[..(char.IsHighSurrogate(text[Longest - 1]) ? Longest - 1 : Longest)]}…'";
}
