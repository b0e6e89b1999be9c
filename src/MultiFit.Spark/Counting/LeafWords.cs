using MultiFit.Engine;
using MultiFit.Spark.Rows;

namespace MultiFit.Spark.Counting;

/// <summary>
/// Finds each value's leaf, and packs the leaves of a tile's side into one INT, six bits each. Of columns 2, 3 and 7:
/// <code>
///   bits      17 … 12   11 … 6   5 … 0
///   leaves0   of v7     of v3    of v2
/// </code>
/// </summary>
internal sealed class LeafWords
{
    public const int LeafBits = 6;

    private const string Line = ",\n    ";

    private readonly int[] columns;
    private readonly int perWord;

    public LeafWords(RowsView rows, IReadOnlyList<WantedGrid> grids)
    {
        columns = [.. grids.SelectMany(grid => new[] { grid.Pair.X, grid.Pair.Y }).Distinct().Order()];
        perWord = rows.Workspace.Tuning.TileSide;
        ILookup<int, GridTask> tasks = grids.Select(grid => grid.Task).Distinct().ToLookup(task => task.Sample);
        EdgeLookup[] leaves = [.. columns.Select(column => LeavesOf(column, tasks, rows.Samples.Count))];
        (string search, string searched) = EdgeLookup.Search(leaves, rows.Of(tasks.Select(sample => sample.Key)));

        string Field(int column, EdgeLookup leaf) => $"CAST(CASE WHEN {RowsView.IsMissing($"v{column}")} THEN {Grid.Missing} "
            + $"ELSE {leaf.Output} END AS INT) * {1 << PlaceOf(column).Shift}";
        IEnumerable<string> words = columns.Zip(leaves, Field).Chunk(perWord)
            .Select((fields, word) => $"coalesce({string.Join(" + ", fields)}, 0) AS leaves{word}");
        Queries = $"""
            {search},
              leaves AS (SELECT s,
                {string.Join(Line, words)}
                FROM {searched})
            """;
    }

    /// <summary>Those of a WITH, which end in leaves(s, leaves0, leaves1, …).</summary>
    public string Queries { get; }

    public int Count => PlaceOf(columns[^1]).Word + 1;

    public (int Word, int Shift) PlaceOf(int column)
    {
        (int word, int field) = Math.DivRem(Array.BinarySearch(columns, column), perWord);
        return (word, field * LeafBits);
    }

    private static EdgeLookup LeavesOf(int column, ILookup<int, GridTask> tasks, int samples)
    {
        var function = new EdgeLookup(column);
        for (int sample = 0; sample < samples; sample++)
        {
            LeafMap? leaves = tasks[sample].Select(task => task.Leaves[column]).OfType<LeafMap>().FirstOrDefault();
            if (leaves?.LeafOfLabel is { } ofLabel)
                AddLabels(function, ofLabel);
            else
                AddEdges(function, leaves?.Edges ?? []);
        }

        return function;
    }

    private static void AddEdges(EdgeLookup function, double[] edges)
    {
        foreach ((int leaf, double edge) in edges.Index())
            function.Add(leaf, edge);
        function.EndSample(edges.Length);
    }

    // A label's value is its place, so there is an edge wherever the next label has another leaf.
    private static void AddLabels(EdgeLookup function, byte[] leafOfLabel)
    {
        for (int label = 1; label < leafOfLabel.Length; label++)
        {
            if (leafOfLabel[label] != leafOfLabel[label - 1])
                function.Add(leafOfLabel[label - 1], label);
        }

        function.EndSample(leafOfLabel.LastOrDefault());
    }
}
