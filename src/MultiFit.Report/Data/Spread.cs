namespace MultiFit.Report.Data;

internal static class Spread
{
    /// <summary>At most so many items, evenly spaced from the first to the last.</summary>
    public static IReadOnlyList<T> Evenly<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? items
        : [.. Enumerable.Range(0, most).Select(place => items[(int)((long)place * (items.Count - 1) / Math.Max(1, most - 1))])];
}
