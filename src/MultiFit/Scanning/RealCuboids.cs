using MultiFit.Partitions;

namespace MultiFit.Scanning;

/// <summary>
/// Every cuboid of real nodes, a node being real if each cut on its path exists. Families that want the same resolution get the
/// same set, so that it is counted and kept once.
/// </summary>
internal sealed class RealCuboids(IReadOnlyList<ColumnPartition> partitions)
{
    private readonly List<CuboidSet> byResolution = [CuboidSet.OfRoot()];

    /// <summary>The real nodes of lesser depth than this resolution must have been cut.</summary>
    public CuboidSet At(int resolution)
    {
        while (byResolution.Count <= resolution)
            byResolution.Add(HalvesOf(byResolution[^1]));
        return byResolution[resolution];
    }

    // Halving only from a cuboid's last limited column on reaches each child once.
    private CuboidSet HalvesOf(CuboidSet parents)
    {
        var children = new CuboidSet(parents.Resolution + 1);
        Span<ushort> child = stackalloc ushort[children.Resolution];
        var nodes = new Node[partitions.Count];
        for (int parent = 0; parent < parents.Count; parent++)
        {
            ReadOnlySpan<ushort> steps = parents.Steps(parent);
            parents.GetNodes(parent, nodes);
            for (int column = steps.IsEmpty ? 0 : CuboidSet.ColumnOf(steps[^1]); column < nodes.Length; column++)
            {
                for (int half = 0; half < 2 && partitions[column].IsCut(nodes[column]); half++)
                {
                    CuboidSet.Halve(steps, column, half == 1, child);
                    children.Add(child);
                }
            }
        }

        return children;
    }
}
