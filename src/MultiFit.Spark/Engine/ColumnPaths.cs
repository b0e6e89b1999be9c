using MultiFit.Partitions;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Engine;

/// <summary>Gives each value of one column its path through the nodes that a statement needs: a search, and the path at each slot.</summary>
internal sealed class ColumnPaths
{
    private readonly Dictionary<int, (ColumnCuts Cuts, HashSet<Node> Nodes)> needed = [];
    private readonly List<long> paths = [];

    /// <summary>The bits of a path: the deepest node's, and one for its halves. A row that leaves the needed nodes goes on as L.</summary>
    public int Width { get; private set; }

    public EdgeSearch Search { get; } = new();

    public string PathsSql => Sql.Array("BIGINT", paths.Select(Sql.Digits));

    public void Need(int sample, ColumnCuts cuts, Node node)
    {
        if (!needed.TryGetValue(sample, out (ColumnCuts Cuts, HashSet<Node> Nodes) known))
            needed[sample] = known = (cuts, []);
        Width = Math.Max(Width, node.Depth + 1);
        while (known.Nodes.Add(node) && !node.IsRoot)
            node = node.Parent;
    }

    /// <summary>Lays out a segment for each sample, once every node is known.</summary>
    public void Finish(int samples)
    {
        for (int sample = 0; sample < samples; sample++)
        {
            if (needed.TryGetValue(sample, out (ColumnCuts Cuts, HashSet<Node> Nodes) known))
                Walk(Node.Root, known.Cuts, known.Nodes);
            else
                paths.Add(0);
            Search.EndSegment();
        }
    }

    private void Walk(Node node, ColumnCuts cuts, HashSet<Node> nodes)
    {
        if (!nodes.Contains(node))
        {
            paths.Add(node.Path << (Width - node.Depth));
            return;
        }

        Walk(node.Child(high: false), cuts, nodes);
        double edge = cuts.EdgeOf(node);
        if (double.IsNaN(edge))
            return;
        Search.Add(edge);
        Walk(node.Child(high: true), cuts, nodes);
    }
}
