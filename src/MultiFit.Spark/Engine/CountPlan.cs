using System.Numerics;
using MultiFit.Engine;
using MultiFit.Partitions;
using MultiFit.Spark.Rows;

namespace MultiFit.Spark.Engine;

/// <summary>One cuboid of a task, and where its counts go.</summary>
internal readonly record struct WantedCuboid(CountTask Task, int Index, Memory<long> Counts);

/// <summary>
/// The bits of one counts statement. A row is a few words: its sample, room for a probe's number, and its path in each column. A probe is
/// a stratum with a tile. Its masks cut a row's words down to the ID of the row's cuboid in that stratum, and with its number that is a key.
/// </summary>
internal sealed class CountPlan
{
    private readonly IReadOnlyList<WantedCuboid> cuboids;
    private readonly Tiling tiling;
    private readonly int sampleBits;
    private readonly List<int[]> strata = [];
    private readonly int[] stratumOfCuboid;

    public CountPlan(RowsView rows, Tiling tiling, IReadOnlyList<WantedCuboid> cuboids)
    {
        (this.cuboids, this.tiling) = (cuboids, tiling);
        Columns = [.. Enumerable.Range(0, rows.Columns).Select(_ => new ColumnPaths())];
        stratumOfCuboid = new int[cuboids.Count];
        var numbers = new Dictionary<string, int>();
        var nodes = new Node[rows.Columns];
        for (int i = 0; i < cuboids.Count; i++)
        {
            CountTask task = cuboids[i].Task;
            task.Cuboids.GetNodes(cuboids[i].Index, nodes);
            for (int column = 0; column < nodes.Length; column++)
                Columns[column].Need(task.Sample, task.Cuts[column], nodes[column]);
            string depths = string.Concat(nodes.Select(node => (char)node.Depth));
            if (numbers.TryAdd(depths, strata.Count))
                strata.Add([.. nodes.Select(node => node.Depth)]);
            stratumOfCuboid[i] = numbers[depths];
        }

        Array.ForEach(Columns, column => column.Finish(rows.Samples.Count));
        sampleBits = BitsFor(rows.Samples.Count);
        Fields = new (int, int)[rows.Columns];
        int used = sampleBits + BitsFor(strata.Count * tiling.Tiles.Count);
        for (int column = 0; column < Fields.Length; column++)
        {
            if (used + Columns[column].Width > rows.Workspace.Tuning.WordBits)
                (Words, used) = (Words + 1, 0);
            Fields[column] = (Words - 1, used);
            used += Columns[column].Width;
        }
    }

    public ColumnPaths[] Columns { get; }

    public int Words { get; } = 1;

    /// <summary>Where each column's path starts. The sample takes the lowest bits of word 0, and the probe's number the next.</summary>
    public (int Word, int Shift)[] Fields { get; }

    /// <summary>For each probe: a mask for each word, its tag, and the bit (64 · word + bit) that tells the half of each column of its tile.</summary>
    public IEnumerable<string> Probes()
    {
        for (int stratum = 0; stratum < strata.Count; stratum++)
        {
            int[] depths = strata[stratum];
            long[] masks = new long[Words];
            masks[0] = (1L << sampleBits) - 1;
            for (int column = 0; column < depths.Length; column++)
                masks[Fields[column].Word] |= ((1L << depths[column]) - 1) << ShiftOf(column, depths[column]);
            for (int tile = 0; tile < tiling.Tiles.Count; tile++)
            {
                IEnumerable<int> halves = tiling.Tiles[tile].Select(column => (64 * Fields[column].Word) + ShiftOf(column, depths[column] + 1));
                yield return $"{string.Join(',', masks)},{Tag(stratum, tile)},{string.Join(',', halves)}";
            }
        }
    }

    /// <summary>The key of each cuboid with each tile, as its words between commas. Two tasks may ask for the same one.</summary>
    public IEnumerable<(string Key, int Cuboid, int Tile)> Keys()
    {
        var nodes = new Node[Columns.Length];
        long[] words = new long[Words];
        for (int i = 0; i < cuboids.Count; i++)
        {
            cuboids[i].Task.Cuboids.GetNodes(cuboids[i].Index, nodes);
            Array.Clear(words);
            for (int column = 0; column < nodes.Length; column++)
                words[Fields[column].Word] |= nodes[column].Path << ShiftOf(column, nodes[column].Depth);
            long first = words[0] | (long)cuboids[i].Task.Sample;
            for (int tile = 0; tile < tiling.Tiles.Count; tile++)
            {
                words[0] = first | Tag(stratumOfCuboid[i], tile);
                yield return (string.Join(',', words), i, tile);
            }
        }
    }

    private static int BitsFor(int values) => 32 - BitOperations.LeadingZeroCount((uint)(values - 1));

    private int ShiftOf(int column, int depth) => Fields[column].Shift + Columns[column].Width - depth;

    private long Tag(int stratum, int tile) => (((long)stratum * tiling.Tiles.Count) + tile) << sampleBits;
}
