namespace MultiFit.Tables.Paths;

/// <summary>Tells a location that only Spark can reach from a path of this machine.</summary>
internal static class LakeUri
{
    /// <summary>Whether the text starts with a scheme, as abfss://… and dbfs:/… do. A single letter is a Windows drive.</summary>
    public static bool Is(string location)
    {
        int colon = location.IndexOf(":/", StringComparison.Ordinal);
        return colon > 1 && location[..colon].All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '+' or '-' or '.');
    }
}
