namespace MultiFit.Tables.Paths;

/// <summary>The one rule for what is a URI, and so not a path of this machine.</summary>
internal static class LakeUri
{
    /// <summary>Whether the text starts with a scheme, as abfss://… and dbfs:/… do. A single letter is a Windows drive.</summary>
    public static bool Is(string location)
    {
        int colon = location.IndexOf(":/", StringComparison.Ordinal);
        return colon > 1 && location[..colon].All(IsOfScheme);
    }

    public static bool IsOfScheme(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '+' or '-' or '.';

    /// <summary>The path that a location has on this machine: itself, that of a file: URI, or null for any other URI.</summary>
    public static string? LocalPath(string location)
    {
        if (!Is(location))
            return location;
        bool isFile = location.StartsWith("file:", StringComparison.OrdinalIgnoreCase);
        return isFile && Uri.TryCreate(WithAuthority(location), UriKind.Absolute, out Uri? uri) ? uri.LocalPath : null;
    }

    // Hadoop writes file:/a for file:///a.
    private static string WithAuthority(string fileUri)
    {
        string rest = fileUri["file:".Length..];
        return rest.StartsWith("//", StringComparison.Ordinal) ? fileUri : $"file://{rest}";
    }
}
