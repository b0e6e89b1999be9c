using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MultiFit.Runtime;

namespace MultiFit.Statistics;

/// <summary>
/// Tests in many tables at once whether groups of samples differ: each table's one-way F, against the largest F of each
/// relabelling (Westfall and Young 1993). Whole samples are relabelled, so tables that overlap are not charged twice.
/// </summary>
internal sealed class LargestFTest
{
    // A tile is a run of tables that a batch of relabellings works through while it is in the cache. It is whole vectors long.
    private const int TablesPerTile = 96;
    private const int RelabellingsPerBatch = 32;

    // Mirror images of a relabelling add the same values in another order, and must still count as ties.
    private const double RoundingSlack = 1e-9;

    private readonly int[] blockOf;
    private readonly int[] blockSizes;
    private readonly int[] groupSizes;
    private readonly int largestGroup;
    private readonly List<Tile> tiles = [];
    private int tables;

    /// <param name="groupOf">Each sample's group, counted from 0 with no gaps. There are at least two.</param>
    /// <param name="blockOf">Each sample's block, counted likewise; all 0 if there are none.</param>
    public LargestFTest(int[] groupOf, int[] blockOf)
    {
        Relabellings = new Relabellings(groupOf, blockOf);
        this.blockOf = blockOf;
        (groupSizes, blockSizes) = (SizesOf(groupOf), SizesOf(blockOf));
        largestGroup = Array.IndexOf(groupSizes, groupSizes.Max());
    }

    public Relabellings Relabellings { get; }

    /// <summary>Adds a table, given each sample's effect in it.</summary>
    public void Add(ReadOnlySpan<LogOddsRatio> effects)
    {
        int place = tables++ % TablesPerTile;
        if (place == 0)
            tiles.Add(new Tile(effects.Length));
        Tile tile = tiles[^1];
        tile.Tables++;

        double[] blockMeans = new double[blockSizes.Length];
        for (int sample = 0; sample < effects.Length; sample++)
            blockMeans[blockOf[sample]] += effects[sample].Value / blockSizes[blockOf[sample]];
        double variances = 0;
        for (int sample = 0; sample < effects.Length; sample++)
        {
            double centred = effects[sample].Value - blockMeans[blockOf[sample]];
            tile.Centred[(sample * TablesPerTile) + place] = centred;
            tile.Squares[place] += centred * centred;
            variances += effects[sample].Variance;
        }

        tile.LeastError[place] = variances / effects.Length;
    }

    /// <summary>Each table's F and its adjusted p, in the order added.</summary>
    public (double F, double P)[] Run(Workers workers)
    {
        double[] largest = new double[Relabellings.Count];
        int batches = (largest.Length + RelabellingsPerBatch - 1) / RelabellingsPerBatch;
        workers.For((long)largest.Length * blockOf.Length * tiles.Count).Each(batches, NewScratch, (batch, scratch) =>
        {
            int first = batch * RelabellingsPerBatch;
            FindLargest(first, largest.AsSpan(first, Math.Min(RelabellingsPerBatch, largest.Length - first)), scratch);
        });
        Array.Sort(largest);

        var results = new List<(double, double)>(tables);
        Scratch own = NewScratch();
        foreach (Tile tile in tiles)
        {
            Statistics(tile, Relabellings.Observed, own);
            foreach (double f in own.F.AsSpan(0, tile.Tables))
                results.Add((f, ShareAtLeast(largest, f - (RoundingSlack * (1 + f)))));
        }

        return [.. results];
    }

    private static int[] SizesOf(int[] classOf)
    {
        int[] sizes = new int[classOf.Max() + 1];
        foreach (int each in classOf)
            sizes[each]++;
        return sizes;
    }

    private static double ShareAtLeast(double[] sorted, double limit)
    {
        int place = Array.BinarySearch(sorted, limit);
        return (double)(sorted.Length - (place < 0 ? ~place : place)) / sorted.Length;
    }

    // One row of an array whose rows are a tile wide.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Row(double[] rows, int row = 0) =>
        MemoryMarshal.Cast<double, Vector<double>>(rows.AsSpan(row * TablesPerTile, TablesPerTile));

    private Scratch NewScratch() => new(
        new int[RelabellingsPerBatch * blockOf.Length], new double[groupSizes.Length * TablesPerTile], new double[TablesPerTile]);

    [MethodImpl(Hot.Loop)]
    private void FindLargest(int first, Span<double> largest, Scratch scratch)
    {
        int samples = blockOf.Length;
        for (int i = 0; i < largest.Length; i++)
            Relabellings.Write(first + i, scratch.Groups.AsSpan(i * samples, samples));
        foreach (Tile tile in tiles)
        {
            for (int i = 0; i < largest.Length; i++)
                largest[i] = Math.Max(largest[i], Statistics(tile, scratch.Groups.AsSpan(i * samples, samples), scratch));
        }
    }

    /// <summary>Leaves the F of each of the tile's tables in the scratch space, and gives the largest.</summary>
    [MethodImpl(Hot.Loop)]
    private double Statistics(Tile tile, ReadOnlySpan<int> groupOf, Scratch scratch)
    {
        int vectors = (tile.Tables + Vector<double>.Count - 1) / Vector<double>.Count;
        Array.Clear(scratch.Sums);
        for (int sample = 0; sample < groupOf.Length; sample++)
        {
            // The values sum to 0, so the largest group's sum follows from the others', and its own row stays 0.
            if (groupOf[sample] == largestGroup)
                continue;
            Span<Vector<double>> sum = Row(scratch.Sums, groupOf[sample]), values = Row(tile.Centred, sample);
            for (int i = 0; i < vectors; i++)
                sum[i] += values[i];
        }

        // With one sample a group nothing is left within groups, and the samples' own variance is the error.
        double perWithin = 1.0 / Math.Max(1, groupOf.Length - groupSizes.Length), perBetween = 1.0 / (groupSizes.Length - 1);
        Span<Vector<double>> f = Row(scratch.F), squares = Row(tile.Squares), leastError = Row(tile.LeastError);
        Vector<double> largest = Vector<double>.Zero;
        for (int i = 0; i < vectors; i++)
        {
            Vector<double> between = Vector<double>.Zero, others = Vector<double>.Zero;
            for (int group = 0; group < groupSizes.Length; group++)
            {
                Vector<double> sum = Row(scratch.Sums, group)[i];
                between += sum * sum * (1.0 / groupSizes[group]);
                others += sum;
            }

            between += others * others * (1.0 / groupSizes[largestGroup]);
            f[i] = between * perBetween / Vector.MaxNative((squares[i] - between) * perWithin, leastError[i]);
            largest = Vector.MaxNative(largest, f[i]);
        }

        double most = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            most = Math.Max(most, largest[lane]);
        return most;
    }

    private sealed class Tile(int samples)
    {
        public int Tables { get; set; }

        /// <summary>A row for each sample: its effects, less their means in its block.</summary>
        public double[] Centred { get; } = new double[samples * TablesPerTile];

        /// <summary>Each table's sum of squares, which no relabelling changes.</summary>
        public double[] Squares { get; } = new double[TablesPerTile];

        /// <summary>The mean of the samples' own variances. Places with no table keep 1, so that their F is 0.</summary>
        public double[] LeastError { get; } = [.. Enumerable.Repeat(1.0, TablesPerTile)];
    }

    // One thread's buffers: the groups of a batch of relabellings, a row of sums for each group, and a row of statistics.
    private sealed record Scratch(int[] Groups, double[] Sums, double[] F);
}
