namespace MultiFit.Results;

/// <summary>One dependence shows in many regions of its pair, which would crowd the other pairs out of any list.</summary>
internal static class PairTurns
{
    /// <summary>Every pair's first before any pair's second. Within a turn the order given is kept.</summary>
    public static IEnumerable<T> Of<T>(IEnumerable<T> strongestFirst, Func<T, int> pairOf)
    {
        var turns = new List<List<T>>();
        var taken = new Dictionary<int, int>();
        foreach (T item in strongestFirst)
        {
            int pair = pairOf(item), turn = taken.TryGetValue(pair, out int before) ? before : 0;
            taken[pair] = turn + 1;
            if (turn == turns.Count)
                turns.Add([]);
            turns[turn].Add(item);
        }

        return turns.SelectMany(turn => turn);
    }
}
