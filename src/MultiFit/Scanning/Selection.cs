using MultiFit.Engine;
using MultiFit.Partitions;

namespace MultiFit.Scanning;

/// <summary>
/// Chooses the next resolution's cuboids. It looks at coarser tables only, which is why the finer p-values stay valid.
/// </summary>
internal static class Selection
{
    // A p that equals the threshold must not fall on either side by rounding.
    private const double RoundingSlack = 1e-12;

    /// <summary>The tables to look into, ascending.</summary>
    public static int[] Parents(TestedLevel level, ScanOptions options)
    {
        bool exhaustive = level.Resolution < options.ExhaustiveResolution;
        double limit = exhaustive ? 0 : Math.Log(options.Threshold!.Value) + RoundingSlack;
        var parents = new List<int>();
        for (int table = 0; table < level.Count; table++)
        {
            if (level.LogP[table] <= limit)
                parents.Add(table);
        }

        // The sort is stable, so equal p-values keep the tables' order.
        return !exhaustive && options.Top is { } top && parents.Count > top
            ? [.. parents.OrderBy(table => level.LogP[table]).Take(top).Order()]
            : [.. parents];
    }

    /// <summary>The parents' distinct children, or null as soon as there are more than <paramref name="most"/>.</summary>
    public static CuboidSet? Children(TestedLevel level, int[] parents, CountLayout layout, long most)
    {
        var children = new CuboidSet(level.Resolution + 1);
        Span<ushort> child = stackalloc ushort[children.Resolution];

        // Tables of one cuboid share columns, and each column need be halved but once.
        int[] lastHalvedIn = new int[layout.Columns];
        foreach (int table in parents)
        {
            int cuboid = level.CuboidOf(table);
            (int xColumn, int yColumn) = layout.Numbering.ColumnsOf(level.PairOf(table));
            foreach (int column in (ReadOnlySpan<int>)[xColumn, yColumn])
            {
                if (lastHalvedIn[column] == cuboid + 1)
                    continue;
                lastHalvedIn[column] = cuboid + 1;
                for (int half = 0; half < 2; half++)
                {
                    CuboidSet.Halve(level.Cuboids.Steps(cuboid), column, half == 1, child);
                    children.Add(child);
                }
            }

            if (children.Count > most)
                return null;
        }

        return children;
    }
}
