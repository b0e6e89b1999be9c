namespace MultiFit.Commands.Clusters;

/// <summary>Compares the answers of the two engines, written as lines.</summary>
internal static class Differences
{
    private const string End = "nothing more";

    /// <summary>The first way in which Spark's lines differ, or null.</summary>
    public static string? First(IEnumerable<string> expected, IEnumerable<string> actual) => expected.Append(End)
        .Zip(actual.Append(End))
        .Where(pair => pair.First != pair.Second)
        .Select(pair => $"expected {pair.First}, but Spark gave {pair.Second}")
        .FirstOrDefault();

    public static string Line(TestedTable table) => $"{table.X.Name} by {table.Y.Name} in {table.Cuboid}: "
        + $"{table.Counts.N00},{table.Counts.N01}/{table.Counts.N10},{table.Counts.N11}";
}
