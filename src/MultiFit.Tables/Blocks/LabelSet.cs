namespace MultiFit.Tables.Blocks;

/// <summary>Distinct texts, numbered in the order met.</summary>
internal sealed class LabelSet
{
    private readonly Dictionary<string, int> codes = new(StringComparer.Ordinal);
    private readonly List<string> labels = [];
    private int last;

    public IReadOnlyList<string> Labels => labels;

    public int CodeOf(ReadOnlySpan<char> label)
    {
        // Rows of one sample mostly stand together.
        if (last < labels.Count && label.SequenceEqual(labels[last]))
            return last;
        if (!codes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out last))
        {
            last = labels.Count;
            labels.Add(label.ToString());
            codes.Add(labels[last], last);
        }

        return last;
    }
}
