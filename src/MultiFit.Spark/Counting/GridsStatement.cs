using MultiFit.Engine;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Counting;

/// <summary>One pair of a task, and where its counts go.</summary>
internal readonly record struct WantedGrid(GridTask Task, ColumnPair Pair, Grid Counts);

/// <summary>
/// Counts grids in one pass over the table, which gives each row's <see cref="LeafWords"/>. A shuffle holds those, and a task
/// counts one part of them for one tile: the pairs between two words. A row gives one cell to each of the tile's pairs,
/// pair · 1089 + x's leaf · 33 + y's leaf. A tile has few enough cells for Spark's fast hash map, and the tiles are data, so
/// that Spark plans and compiles one stage for them all.
/// </summary>
internal static class GridsStatement
{
    private const int WordBits = 32, ShiftBits = 6, Mask = (1 << LeafWords.LeafBits) - 1;
    private const int Sample = 0, Cell = 1, Count = 2;

    // A task sends on a row for each of its cells, which with fewer rows would cost more than the counting.
    private const long RowsOfTask = 1_000_000;

    public static void Run(RowsView rows, IReadOnlyList<WantedGrid> grids, CancellationToken cancellation)
    {
        var words = new LeafWords(rows, grids);
        ColumnPair[] pairs = [.. grids.Select(grid => grid.Pair).Distinct()];
        long counted = grids.Select(grid => grid.Task.Sample).Distinct().Sum(sample => rows.Samples[sample].Complete);
        string sql = rows.Workspace.Pass("grids", Text(words, pairs, 1 + ((counted - 1) / RowsOfTask)));
        List<double>[] result = rows.Workspace.FetchColumns(sql, Count + 1, cancellation);

        ILookup<(int Sample, ColumnPair Pair), Grid> wanted =
            grids.ToLookup(grid => (grid.Task.Sample, grid.Pair), grid => grid.Counts);
        for (int row = 0; row < result[Cell].Count; row++)
        {
            (int pair, int cell) = Math.DivRem((int)result[Cell][row], Grid.Size);
            foreach (Grid grid in wanted[((int)result[Sample][row], pairs[pair])])
                grid.Cells[cell] = (long)result[Count][row];
        }
    }

    // The hint on the join makes a task of each part and tile. Without the shuffle, each would find its leaves again.
    private static string Text(LeafWords words, ColumnPair[] pairs, long parts)
    {
        List<Tile> tiles = Tiles(words, pairs);
        string OfTile(Func<Tile, int> word) =>
            $"element_at({Sql.Array("INT", tiles.Select(tile => Sql.Digits(word(tile) + 1)))}, tile)";
        string lists = string.Join(';', tiles.Select(tile => string.Join(',', tile.Pairs)));
        string all = $"array({Sql.Each(words.Count, word => $"leaves{word}")})";
        static string Leaf(string shift) => $"(shiftright(word, CAST({shift} & {Mask} AS INT)) & {Mask})";
        string x = Leaf($"shiftright(pair, {ShiftBits})"), y = Leaf("pair");
        return $"""
            WITH
            {words.Queries},
              held AS (SELECT {(tiles.Count > 1 ? $"/*+ REPARTITION({parts}) */ " : "")}s, {all} AS words FROM leaves),
              numbers AS (SELECT CAST(id + 1 AS INT) AS tile FROM range(0, {tiles.Count}, 1, {tiles.Count})),
              tiles AS (SELECT {OfTile(tile => tile.Low)} AS low, {OfTile(tile => tile.High)} AS high,
                CAST(split(element_at(split('{lists}', ';'), tile), ',') AS ARRAY<BIGINT>) AS pairs FROM numbers),
              joined AS (SELECT /*+ SHUFFLE_REPLICATE_NL(tiles) */ s, pairs,
                element_at(words, low) + shiftleft(CAST(element_at(words, high) AS BIGINT), {WordBits}) AS word
                FROM held CROSS JOIN tiles),
              paired AS (SELECT s, word, explode(pairs) AS pair FROM joined),
              placed AS (SELECT s, shiftright(pair, {2 * ShiftBits}) + {x} * {Grid.Side} + {y} AS place FROM paired)
            SELECT s, CAST(place AS DOUBLE) AS cell, CAST(count(*) AS DOUBLE) AS n FROM placed GROUP BY s, place
            """;
    }

    private static List<Tile> Tiles(LeafWords words, ColumnPair[] pairs)
    {
        (int Low, int High) WordsOf(ColumnPair pair) =>
            (words.PlaceOf(Math.Min(pair.X, pair.Y)).Word, words.PlaceOf(Math.Max(pair.X, pair.Y)).Word);
        long Packed((int Number, ColumnPair Pair) each)
        {
            int low = WordsOf(each.Pair).Low;
            long ShiftOf(int column) => words.PlaceOf(column).Shift + (words.PlaceOf(column).Word == low ? 0 : WordBits);
            long firstCell = (long)each.Number * Grid.Size;
            return (firstCell << (2 * ShiftBits)) | (ShiftOf(each.Pair.X) << ShiftBits) | ShiftOf(each.Pair.Y);
        }

        return [.. pairs.Index().GroupBy(each => WordsOf(each.Item), Packed, (of, own) => new Tile(of.Low, of.High, [.. own]))];
    }

    // Each pair is its first cell, and where its two leaves are.
    private sealed record Tile(int Low, int High, long[] Pairs);
}
