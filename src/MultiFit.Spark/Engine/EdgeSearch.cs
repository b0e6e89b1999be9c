using System.Numerics;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Engine;

/// <summary>
/// A constant array of edges, and the unrolled binary search in it. The array is a series of sorted segments, each ended by a NaN, which
/// Spark orders above +Infinity. A value's slot is the place, from 1, of the first edge of its segment that it does not reach.
/// </summary>
internal sealed class EdgeSearch
{
    private readonly List<double> edges = [];
    private readonly List<int> starts = [1];

    /// <summary>The slot of the values that reach every edge added so far, and not the next.</summary>
    public int NextSlot => edges.Count + 1;

    /// <summary>The halvings that the longest segment needs.</summary>
    public int Steps { get; private set; }

    public string EdgesSql => Sql.Array("DOUBLE", edges.Select(Sql.Digits));

    public string StartsSql => Sql.Array("INT", starts.Select(start => Sql.Digits(start)));

    public void Add(double edge) => edges.Add(edge);

    public void EndSegment()
    {
        Steps = Math.Max(Steps, 32 - BitOperations.LeadingZeroCount((uint)(NextSlot - starts[^1])));
        edges.Add(double.NaN);
        starts.Add(NextSlot);
    }

    /// <summary>
    /// The steps that follow a query named bounded, which has v, edges, i and end for each search, and the name of the last. A query a step
    /// keeps Spark from expanding the search into one expression that doubles with every step.
    /// </summary>
    public static (string Queries, string Last) StepsSql(IReadOnlyList<EdgeSearch> searches, string carried)
    {
        string queries = "", previous = "bounded";
        string kept = Sql.Each(searches.Count, c => $"v{c}, edges{c}, end{c}");
        for (int step = searches.Max(search => search.Steps) - 1; step >= 0; step--)
        {
            int jump = 1 << step;
            string moves = Sql.Each(
                searches.Count,
                c => searches[c].Steps > step
                    ? $"i{c} + CASE WHEN v{c} >= element_at(edges{c}, least(i{c} + {jump - 1}, end{c})) THEN {jump} ELSE 0 END AS i{c}"
                    : $"i{c}",
                ",\n    ");
            queries += $"""

                  step{step} AS (SELECT {carried}, {kept},
                    {moves}
                    FROM {previous}),
                """;
            previous = $"step{step}";
        }

        return (queries, previous);
    }

    /// <summary>Queries that end in slotted(s, slot, v), a row for each value of each column d, searched in the segment given.</summary>
    public string SlottedSql(string rows, int columns, string segment)
    {
        (string steps, string last) = StepsSql([this], "s");

        // The coalesce tells Spark that a slot is never null, or a join on it would get a filter with the whole search inlined.
        return $"""
              repeated AS (SELECT *, explode({Sql.Array("INT", Enumerable.Range(0, columns).Select(d => Sql.Digits(d)))}) AS d FROM {rows}),
              stacked AS (SELECT s, d, CASE d {Sql.Each(columns, d => $"WHEN {d} THEN v{d}", " ")} END AS v0 FROM repeated),
              lookup AS (SELECT s, {segment} AS segment, v0,
                {EdgesSql} AS edges0,
                {StartsSql} AS starts
                FROM stacked),
              bounded AS (SELECT s, v0, edges0,
                coalesce(element_at(starts, segment + 1), 0) AS i0, element_at(starts, segment + 2) - 1 AS end0
                FROM lookup),{steps}
              slotted AS (SELECT s, i0 AS slot, v0 AS v FROM {last})
            """;
    }
}
