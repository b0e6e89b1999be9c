using MultiFit.Tables.Blocks;
using MultiFit.Tables.Values;

namespace MultiFit.IO.Reading;

/// <summary>Numbers the samples of a block's rows where several columns name them.</summary>
internal static class KeyCodes
{
    /// <summary>Writes each row's place among the keys that it returns.</summary>
    /// <param name="columns">For each column, its labels and each row's place among them, or −1.</param>
    /// <param name="codes">A place for each row.</param>
    public static LabelSet Combine(IReadOnlyList<(LabelSet Labels, int[] Codes)> columns, Span<int> codes)
    {
        // Each column in turn splits the samples found so far, which start as one with no values.
        codes.Clear();
        List<string?[]> samples = [[]];
        foreach ((LabelSet labels, int[] own) in columns)
        {
            var places = new Dictionary<(int Sample, int Label), int>();
            var finer = new List<string?[]>();
            for (int row = 0; row < codes.Length; row++)
            {
                if (!places.TryGetValue((codes[row], own[row]), out int place))
                {
                    places[(codes[row], own[row])] = place = finer.Count;
                    finer.Add([.. samples[codes[row]], own[row] < 0 ? null : labels.Labels[own[row]]]);
                }

                codes[row] = place;
            }

            samples = finer;
        }

        // The keys all differ, so each gets the next place.
        var keys = new LabelSet();
        foreach (string?[] values in samples)
            keys.CodeOf(CompoundKeys.Join(values));
        return keys;
    }
}
