namespace MultiFit.Tables.Paths;

/// <summary>Patterns of paths, as shells and Spark write them: *, ?, [a-c], [!a-c] and {one,other}.</summary>
internal static class Glob
{
    private const int MostAlternatives = 100_000;

    private static readonly char[] Slashes = ['/', Path.DirectorySeparatorChar];

    public static bool IsPattern(string text) => FirstSpecial(text) >= 0;

    public static int FirstSpecial(string text) => text.AsSpan().IndexOfAny("*?[{");

    /// <summary>The patterns without braces that a pattern stands for.</summary>
    public static List<string> Alternatives(string pattern)
    {
        var done = new List<string>();
        var open = new Queue<string>([pattern]);
        while (open.TryDequeue(out string? next))
        {
            int close = next.IndexOf('}', StringComparison.Ordinal), start = close < 0 ? -1 : next.LastIndexOf('{', close);
            if (start < 0)
                done.Add(next);
            foreach (string choice in start < 0 ? [] : next[(start + 1)..close].Split(','))
                open.Enqueue(next[..start] + choice + next[(close + 1)..]);
            if (open.Count > MostAlternatives)
                throw new InputException($"The braces in {pattern} give more than {MostAlternatives:N0} paths.");
        }

        return [.. done.Distinct()];
    }

    /// <summary>Whether one name fits a pattern with no braces.</summary>
    public static bool Matches(string pattern, string name)
    {
        int at = 0, afterStar = -1, starredTo = 0;
        for (int next = 0; next < name.Length;)
        {
            if (at < pattern.Length && pattern[at] == '*')
                (afterStar, starredTo) = (++at, next);
            else if (at < pattern.Length && Takes(pattern, ref at, name[next]))
                next++;
            else if (afterStar >= 0)
                (at, next) = (afterStar, ++starredTo);
            else
                return false;
        }

        return !pattern.AsSpan(at).ContainsAnyExcept('*');
    }

    /// <summary>The folder that a pattern starts from, with its last slash.</summary>
    public static string RootOf(string pattern)
    {
        int lastSlash = pattern.AsSpan(0, FirstSpecial(pattern)).LastIndexOfAny(Slashes);
        return pattern[..(lastSlash + 1)];
    }

    public static string[] NamesIn(string path) => path.Split(Slashes, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Whether a pattern would find a file at this path: the file itself, or a folder above it.</summary>
    public static bool Finds(string pattern, string path) =>
        Alternatives(pattern).Exists(each => Finds(NamesIn(each), NamesIn(path)));

    private static bool Finds(ReadOnlySpan<string> pattern, ReadOnlySpan<string> path)
    {
        if (pattern.IsEmpty || path.IsEmpty)
            return pattern.IsEmpty;
        if (pattern[0] == "**")
            return Finds(pattern[1..], path) || Finds(pattern, path[1..]);

        // A folder that is really called "run [1]" is found by that name.
        return (pattern[0] == path[0] || Matches(pattern[0], path[0])) && Finds(pattern[1..], path[1..]);
    }

    private static bool Takes(string pattern, ref int at, char letter)
    {
        int close = pattern[at] == '[' && at + 2 < pattern.Length ? pattern.IndexOf(']', at + 2) : -1;
        if (close < 0)
        {
            char wanted = pattern[at++];
            return wanted == '?' || wanted == letter;
        }

        bool negated = pattern[at + 1] is '!' or '^', found = false;
        for (int i = at + (negated ? 2 : 1); i < close; i++)
        {
            char low = pattern[i];
            i += i + 2 < close && pattern[i + 1] == '-' ? 2 : 0;
            found |= low <= letter && letter <= pattern[i];
        }

        at = close + 1;
        return found != negated;
    }
}
