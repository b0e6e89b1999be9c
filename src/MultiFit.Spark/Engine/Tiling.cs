using MultiFit.Engine;

namespace MultiFit.Spark.Engine;

/// <summary>
/// Covers the pairs of columns with tiles of one size, so that the code that Spark runs for each probe does not grow with the columns.
/// A tile's counts are laid out as those of a scan of its columns alone.
/// </summary>
internal sealed class Tiling
{
    private readonly int[][] places;

    public Tiling(CountLayout whole, int side)
    {
        int[][] xs = Split(0, whole.XColumns, side), ys = Split(whole.XColumns, whole.YColumns, side);
        Layout = new CountLayout(xs[0].Length, ys[0].Length);
        Tiles = [.. xs.SelectMany(x => ys.Select(y => (int[])[.. x, .. y]))];
        places = [.. xs.SelectMany(x => ys.Select(y => (int[])
        [
            CountLayout.Total,
            .. x.Concat(y).Select(CountLayout.High),
            .. x.SelectMany(i => y.Select(j => whole.BothHigh(i, j - whole.XColumns))),
        ]))];
    }

    public CountLayout Layout { get; }

    /// <summary>Each tile's X columns and then its Y columns.</summary>
    public IReadOnlyList<int[]> Tiles { get; }

    /// <summary>Copies a tile's counts to their places among those of the whole cuboid.</summary>
    public void Store(int tile, ReadOnlySpan<object?> counts, Span<long> cuboid)
    {
        for (int i = 0; i < Layout.Stride; i++)
            cuboid[places[tile][i]] = (long)counts[i]!;
    }

    // The last group repeats its last column to be as long as the others.
    private static int[][] Split(int first, int count, int side)
    {
        int groups = (count + side - 1) / side, size = (count + groups - 1) / groups;
        return [.. Enumerable.Range(first, count).Chunk(size).Select(group => (int[])[.. group, .. Enumerable.Repeat(group[^1], size - group.Length)])];
    }
}
