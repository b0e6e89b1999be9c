using MultiFit.Engine;

namespace MultiFit.Spark.Counting;

/// <summary>
/// Covers the pairs of columns with tiles of one size, so that the code that Spark runs for each cell does not grow with the
/// columns. A tile's counts are laid out as those of a scan of its columns alone.
/// </summary>
internal sealed class Tiling
{
    private readonly int[][] places;

    public Tiling(CountLayout whole, int side)
    {
        int[][] xs = Split(0, whole.XColumns, side), ys = Split(whole.XColumns, whole.YColumns, side);
        (int[] X, int[] Y)[] tiles = [.. xs.SelectMany(x => ys.Select(y => (x, y)))];
        Layout = new CountLayout(xs[0].Length, ys[0].Length);
        Tiles = [.. tiles.Select(tile => tile.X.Concat(tile.Y).ToArray())];
        places = [.. tiles.Select(tile => PlacesIn(whole, tile.X, tile.Y))];
    }

    public CountLayout Layout { get; }

    /// <summary>Each tile's X columns and then its Y columns.</summary>
    public IReadOnlyList<int[]> Tiles { get; }

    /// <summary>The numbers that Spark returns for one cuboid.</summary>
    public int CountsPerCuboid => Tiles.Count * Layout.Stride;

    /// <summary>Copies a tile's counts to their places among those of the whole cuboid.</summary>
    public void Store(int tile, ReadOnlySpan<object?> counts, Span<long> cuboid)
    {
        for (int i = 0; i < Layout.Stride; i++)
            cuboid[places[tile][i]] = (long)counts[i]!;
    }

    private static int[] PlacesIn(CountLayout whole, int[] xs, int[] ys) =>
    [
        CountLayout.Total,
        .. xs.Concat(ys).Select(CountLayout.High),
        .. xs.SelectMany(x => ys.Select(y => whole.BothHigh(x, y - whole.XColumns))),
    ];

    // The last group repeats its last column to be as long as the others.
    private static int[][] Split(int first, int count, int side)
    {
        int groups = (count + side - 1) / side, size = (count + groups - 1) / groups;
        int[] Filled(int[] group) => [.. group, .. Enumerable.Repeat(group[^1], size - group.Length)];
        return [.. Enumerable.Range(first, count).Chunk(size).Select(Filled)];
    }
}
