using MultiFit.Engine;
using MultiFit.Partitions;

namespace MultiFit.Scanning;

/// <summary>Cuboids of one resolution, with the engine's counts of them.</summary>
internal sealed record CountedCuboids(CuboidSet Cuboids, long[] Counts, CountLayout Layout)
{
    public int Resolution => Cuboids.Resolution;

    public ReadOnlySpan<long> CountsOf(int cuboid) => Counts.AsSpan(cuboid * Layout.Stride, Layout.Stride);

    /// <summary>A pair's table in one of the cuboids.</summary>
    public TableCounts TableOf(ReadOnlySpan<ushort> cuboid, int pair) => Layout.Table(CountsOf(Cuboids.IndexOf(cuboid)), pair);

    /// <summary>Some of the cuboids, in their own order.</summary>
    public CountedCuboids Only(CuboidSet some)
    {
        if (some == Cuboids)
            return this;
        long[] counts = new long[some.Count * Layout.Stride];
        for (int cuboid = 0; cuboid < some.Count; cuboid++)
            CountsOf(Cuboids.IndexOf(some.Steps(cuboid))).CopyTo(counts.AsSpan(cuboid * Layout.Stride));
        return new CountedCuboids(some, counts, Layout);
    }

    /// <summary>Stops the scan at a table with a negative cell, for which no p-value means anything.</summary>
    public static TableCounts Checked(TableCounts table) =>
        table.IsPossible ? table : throw new EngineException("The engine returned counts that no table can have.");
}
