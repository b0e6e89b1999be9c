namespace MultiFit.Text;

/// <summary>Suggests what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    private const int LongestCompared = 200;

    /// <summary>" Did you mean 'x'?", or nothing when no candidate is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> candidates)
    {
        if (typed.Length is 0 or > LongestCompared)
            return "";
        string wanted = typed.ToUpperInvariant();
        int allowed = Math.Max(2, wanted.Length / 3);
        string? nearest = candidates
            .Where(name => name.Length <= LongestCompared)
            .Select(name => (Name: name, Distance: Distance(wanted, name.ToUpperInvariant())))
            .Where(each => each.Distance <= allowed || each.Name.Contains(typed, StringComparison.OrdinalIgnoreCase))
            .OrderBy(each => (each.Distance > 0 && !HoldsAsWord(each.Name, typed), each.Distance))
            .Select(each => each.Name)
            .FirstOrDefault();
        return nearest is null ? "" : $" Did you mean '{nearest}'?";
    }

    // 'VIVID / CD14' holds CD14, and is likelier meant than CD4. 'CD140' does not.
    private static bool HoldsAsWord(string name, string typed)
    {
        bool IsInWord(int at) => at >= 0 && at < name.Length && char.IsLetterOrDigit(name[at]);
        bool StandsAt(int at) => name.AsSpan(at).StartsWith(typed, StringComparison.OrdinalIgnoreCase);
        return Enumerable.Range(0, name.Length).Any(at => StandsAt(at) && !IsInWord(at - 1) && !IsInWord(at + typed.Length));
    }

    // Edit distance in which swapping two neighbours is one edit.
    private static int Distance(string a, string b)
    {
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                int replacing = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, replacing);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
