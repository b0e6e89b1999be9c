namespace MultiFit.Report.Data;

/// <summary>Orders a heat map's columns so that those that depend on each other stand together.</summary>
internal static class SimilarColumns
{
    /// <summary>
    /// Average linkage: the two groups with the greatest mean strength between them are joined, by whichever of their ends are
    /// the most alike, until one row of columns is left.
    /// </summary>
    public static List<T> Order<T>(IReadOnlyList<T> columns, Func<T, T, double> strength)
    {
        List<List<T>> groups = [.. columns.Select(column => new List<T> { column })];
        while (groups.Count > 1)
        {
            (List<T> first, List<T> second) = groups
                .SelectMany((one, place) => groups.Skip(place + 1).Select(other => (One: one, Other: other)))
                .MaxBy(two => two.One.SelectMany(_ => two.Other, strength).Average());
            (bool TurnsFirst, bool TurnsSecond)[] ways = [(false, false), (false, true), (true, false), (true, true)];
            (bool turnsFirst, bool turnsSecond) = ways.MaxBy(way =>
                strength(way.TurnsFirst ? first[0] : first[^1], way.TurnsSecond ? second[^1] : second[0]));
            if (turnsFirst)
                first.Reverse();
            if (turnsSecond)
                second.Reverse();
            first.AddRange(second);
            groups.Remove(second);
        }

        return groups.Count == 0 ? [] : groups[0];
    }
}
