using System.Runtime.CompilerServices;
using MultiFit.Engine;
using MultiFit.Partitions;

namespace MultiFit.InProcess;

/// <summary>Some of a sample's rows, some of its cuboids, and where their counts are added.</summary>
internal sealed record CountingJob(ColumnPlanes[] Columns, Range Rows, CuboidSet Cuboids, Range Members, long[] Counts);

/// <summary>
/// Counts cuboids by walking down to them, one halving at a time. Each halving packs the surviving rows' bits into shorter planes, and
/// cuboids share the halvings that they have in common, so the cost follows the rows inside them and not the sample's size.
/// One instance serves one thread.
/// </summary>
internal sealed class CuboidCounter(CountLayout layout, CountingPath path, CancellationToken cancellation)
{
    private readonly RowSelection selection = new(path);
    private readonly List<Block> blocks = [];

    // For each column: the halvings made on the way to the current block, and a scratch tally.
    private readonly int[] depths = new int[layout.Columns];
    private readonly int[] tally = new int[layout.Columns];
    private CountingJob job = null!;

    public void Count(CountingJob next)
    {
        job = next;
        (int firstRow, int rows) = job.Rows.GetOffsetAndLength(job.Columns[0].Values.Length);
        (int firstMember, int count) = job.Members.GetOffsetAndLength(job.Cuboids.Count);
        int[] members = new int[count];
        for (int i = 0; i < count; i++)
            members[i] = firstMember + i;
        while (blocks.Count <= job.Cuboids.Resolution)
            blocks.Add(new Block(layout.Columns));

        Block all = blocks[0];
        Shape(all, rows, members);
        for (int column = 0; column < layout.Columns; column++)
        {
            for (int plane = all.First[column]; plane < all.First[column + 1]; plane++)
                all.Planes[plane] = new BitPlane(job.Columns[column][plane - all.First[column]], firstRow / 64);
        }

        Visit(0, members, new int[count]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int level, Span<int> members, Span<int> nextSteps)
    {
        Block block = blocks[level];
        if (block.Rows == 0)
            return;
        if (level == job.Cuboids.Resolution)
        {
            AddCounts(block, job.Counts.AsSpan(members[0] * layout.Stride, layout.Stride));
            return;
        }

        cancellation.ThrowIfCancellationRequested();
        ChooseNextSteps(members, nextSteps);
        nextSteps.Sort(members);
        for (int start = 0, stop; start < members.Length; start = stop)
        {
            ushort step = (ushort)nextSteps[start];
            for (stop = start + 1; stop < members.Length && nextSteps[stop] == step;)
                stop++;
            int column = CuboidSet.ColumnOf(step);
            depths[column]++;
            Halve(block, column, CuboidSet.IsHigh(step), blocks[level + 1], members[start..stop]);
            Visit(level + 1, members[start..stop], nextSteps[start..stop]);
            depths[column]--;
        }
    }

    // Each cuboid goes on along that of its remaining columns which most cuboids have, so that they stay together for long.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseNextSteps(ReadOnlySpan<int> members, Span<int> nextSteps)
    {
        Array.Clear(tally);
        foreach (int member in members)
        {
            ReadOnlySpan<ushort> steps = job.Cuboids.Steps(member);
            for (int i = 0, depth = 0; i < steps.Length; i++)
            {
                int column = CuboidSet.ColumnOf(steps[i]);
                depth = i > 0 && CuboidSet.ColumnOf(steps[i - 1]) == column ? depth + 1 : 0;
                tally[column] += depth == depths[column] ? 1 : 0;
            }
        }

        for (int place = 0; place < members.Length; place++)
        {
            ReadOnlySpan<ushort> steps = job.Cuboids.Steps(members[place]);
            for (int i = 0, depth = 0, best = 0; i < steps.Length; i++)
            {
                int column = CuboidSet.ColumnOf(steps[i]);
                depth = i > 0 && CuboidSet.ColumnOf(steps[i - 1]) == column ? depth + 1 : 0;
                if (depth == depths[column] && tally[column] > best)
                    (best, nextSteps[place]) = (tally[column], steps[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Halve(Block block, int halved, bool high, Block half, ReadOnlySpan<int> members)
    {
        int planes = Shape(half, selection.Select(block.Planes[block.First[halved]], block.Rows, high), members);
        int stride = BitPlane.PaddedWords(half.Rows + 1);
        if (half.Words.Length < (long)planes * stride)
            half.Words = GC.AllocateUninitializedArray<ulong>(checked((planes + (planes / 4)) * stride));
        for (int column = 0; column < layout.Columns; column++)
        {
            int source = block.First[column] + (column == halved ? 1 : 0);
            for (int plane = half.First[column]; plane < half.First[column + 1]; plane++)
            {
                half.Planes[plane] = new BitPlane(half.Words, plane * stride);
                selection.Pack(block.Planes[source++], half.Planes[plane].Span(stride));
            }
        }
    }

    // A block needs, of each column, a plane for every halving still to come and one for the tables. Gives the number of planes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Shape(Block block, int rows, ReadOnlySpan<int> members)
    {
        depths.CopyTo(tally, 0);
        foreach (int member in members)
        {
            ReadOnlySpan<ushort> steps = job.Cuboids.Steps(member);
            for (int i = 0, depth = 0; i < steps.Length; i++)
            {
                int column = CuboidSet.ColumnOf(steps[i]);
                depth = i > 0 && CuboidSet.ColumnOf(steps[i - 1]) == column ? depth + 1 : 1;
                tally[column] = Math.Max(tally[column], depth);
            }
        }

        block.Rows = rows;
        for (int column = 0; column < layout.Columns; column++)
            block.First[column + 1] = block.First[column] + tally[column] - depths[column] + 1;
        if (block.Planes.Length < block.First[^1])
            block.Planes = new BitPlane[2 * block.First[^1]];
        return block.First[^1];
    }

    // Other threads may be adding other rows of the same cuboid.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCounts(Block block, Span<long> counts)
    {
        int words = BitPlane.PaddedWords(block.Rows);
        Interlocked.Add(ref counts[CountLayout.Total], block.Rows);
        for (int column = 0; column < layout.Columns; column++)
        {
            ReadOnlySpan<ulong> plane = block.Planes[column].Span(words);
            Interlocked.Add(ref counts[CountLayout.High(column)], BitKernels.CountBoth(path, plane, plane));
            for (int y = 0; column < layout.XColumns && y < layout.YColumns; y++)
                Interlocked.Add(ref counts[layout.BothHigh(column, y)], BitKernels.CountBoth(path, plane, block.Planes[layout.XColumns + y].Span(words)));
        }
    }

    // The rows left after some halvings. Column c has the planes from First[c] up to First[c + 1], coarsest first.
    private sealed class Block(int columns)
    {
        public int[] First { get; } = new int[columns + 1];

        public BitPlane[] Planes { get; set; } = [];

        public ulong[] Words { get; set; } = [];

        public int Rows { get; set; }
    }
}
