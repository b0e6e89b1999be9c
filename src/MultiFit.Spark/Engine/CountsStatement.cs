using MultiFit.Engine;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Engine;

/// <summary>
/// Counts cuboids in one pass. Rows find their paths and collapse into weighted cells; each cell meets each probe; a broadcast join keeps
/// the wanted cuboids; and GROUP BY adds up their counts. <see cref="CountPlan"/> explains the bits.
/// </summary>
internal static class CountsStatement
{
    /// <summary>Fills in each cuboid's counts. An empty cuboid returns no row and keeps its zeros.</summary>
    public static void Run(RowsView rows, Tiling tiling, IReadOnlyList<WantedCuboid> cuboids, CancellationToken cancellation)
    {
        var plan = new CountPlan(rows, tiling, cuboids);
        ILookup<string, (int Cuboid, int Tile)> wanted = plan.Keys().ToLookup(key => key.Key, key => (key.Cuboid, key.Tile));
        string sql = Text(plan, tiling.Layout, rows.Of(cuboids.Select(cuboid => cuboid.Task.Sample)), wanted.Select(key => key.Key));
        foreach (object?[] row in rows.Workspace.RunCounted(sql, cancellation))
        {
            foreach ((int cuboid, int tile) in wanted[string.Join(',', row.AsSpan(0, plan.Words))])
                tiling.Store(tile, row.AsSpan(plan.Words), cuboids[cuboid].Counts.Span);
        }
    }

    private static string Text(CountPlan plan, CountLayout tile, string rows, IEnumerable<string> wanted)
    {
        const string Line = ",\n    ";
        ColumnPaths[] columns = plan.Columns;
        string paths = Sql.Each(columns.Length, c => $"paths{c}");
        string words = Sql.Each(plan.Words, w => $"word{w}"), keys = Sql.Each(plan.Words, w => $"key{w}");
        (string steps, string searched) = EdgeSearch.StepsSql([.. columns.Select(column => column.Search)], $"s, {paths}");
        return $"""
            WITH
              lookup AS (SELECT s,
                {Sql.Each(columns.Length, c => Arrays(c, columns[c]), Line)}
                FROM {rows}),
              bounded AS (SELECT s, {paths},
                {Sql.Each(columns.Length, c => $"v{c}, edges{c}, element_at(starts{c}, s + 1) AS i{c}, element_at(starts{c}, s + 2) - 1 AS end{c}", Line)}
                FROM lookup),{steps}
              coded AS (SELECT
                {Sql.Each(plan.Words, w => $"{Word(plan, w)} AS word{w}", Line)}
                FROM {searched}),
              cells AS (SELECT {words}, count(*) AS n FROM coded GROUP BY {words}),
              probes AS ({Sql.Rows([.. Longs("mask", plan.Words), .. Longs("tag", 1), .. Longs("bit", tile.Columns)], plan.Probes())}),
              wanted AS ({Sql.Rows(Longs("key", plan.Words), wanted)}),
              placed AS (SELECT /*+ BROADCAST(probes) */ n,
                {Sql.Each(plan.Words, w => w == 0 ? "(word0 & mask0) + tag0 AS key0" : $"word{w} & mask{w} AS key{w}")},
                {Sql.Each(tile.Columns, h => $"shiftright({WordOfBit(plan.Words, h)}, CAST(bit{h} & 63 AS INT)) & 1 AS h{h}", Line)}
                FROM cells CROSS JOIN probes)
            SELECT /*+ BROADCAST(wanted) */ {keys},
              {string.Join(",\n  ", Terms(tile).Select((term, i) => $"CAST(sum({term}) AS BIGINT) AS c{i}"))}
            FROM placed JOIN wanted USING ({keys}) GROUP BY {keys}
            """;
    }

    private static string Arrays(int c, ColumnPaths column) =>
        $"v{c}, {column.Search.EdgesSql} AS edges{c},\n      {column.PathsSql} AS paths{c}, {column.Search.StartsSql} AS starts{c}";

    private static string Word(CountPlan plan, int word)
    {
        IEnumerable<string> fields = plan.Fields.Index()
            .Where(field => field.Item.Word == word)
            .Select(field => $"shiftleft(element_at(paths{field.Index}, i{field.Index}), {field.Item.Shift})");
        return string.Join(" + ", word == 0 ? fields.Prepend("CAST(s AS BIGINT)") : fields);
    }

    private static string WordOfBit(int words, int half) =>
        words == 1 ? "word0" : $"CASE shiftright(bit{half}, 6) {Sql.Each(words, w => $"WHEN {w} THEN word{w}", " ")} END";

    private static IEnumerable<string> Terms(CountLayout tile) =>
    [
        "n",
        .. Enumerable.Range(0, tile.Columns).Select(h => $"n * h{h}"),
        .. Enumerable.Range(0, tile.Pairs).Select(tile.Numbering.ColumnsOf).Select(pair => $"n * (h{pair.XColumn} & h{pair.YColumn})"),
    ];

    private static IEnumerable<(string, string)> Longs(string name, int count) => Enumerable.Range(0, count).Select(i => ($"{name}{i}", "BIGINT"));
}
