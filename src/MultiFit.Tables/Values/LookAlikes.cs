namespace MultiFit.Tables.Values;

/// <summary>Finds labels that are probably one label, typed in two ways. They stay apart, since only the user can know.</summary>
internal static class LookAlikes
{
    /// <summary>
    /// A warning about the first two of a column's categories or sample keys that differ only in case, width, spaces or a full
    /// stop.
    /// </summary>
    public static IEnumerable<string> Warnings(string column, IEnumerable<string?> labels)
    {
        var seen = new Dictionary<string, string>();
        foreach (string label in labels.OfType<string>().Order(StringComparer.Ordinal))
        {
            string unspaced = NumberStyling.InAscii(label).Replace(" ", "", StringComparison.Ordinal);
            string plain = unspaced.TrimEnd('.').ToUpperInvariant();

            // Genotypes such as Aa and AA differ in case on purpose.
            if (plain.Length > 2 && !seen.TryAdd(plain, label))
            {
                return [$"Column '{column}' holds both {Excerpt.Of(seen[plain])} and {Excerpt.Of(label)}, "
                    + "which count as different values. If they are one, mend the data."];
            }
        }

        return [];
    }
}
