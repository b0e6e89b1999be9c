namespace MultiFit.Engine;

/// <summary>The order of a cohort's samples on every engine: by key, ordinally, and the one with no key last.</summary>
internal static class SampleOrder
{
    public static IComparer<string?> OfKeys { get; } = Comparer<string?>.Create((a, b) =>
        a is null || b is null ? (a is null).CompareTo(b is null) : string.CompareOrdinal(a, b));
}
