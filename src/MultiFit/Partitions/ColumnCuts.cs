namespace MultiFit.Partitions;

/// <summary>
/// The cuts made so far in one column of one sample. A row of a node is in its upper half if value ≥ edge. An edge is NaN, which
/// no value reaches, if the upper half is empty; any other is a value of the node's range, so edges never decrease from left to
/// right. The set only grows, and a node comes after its parent.
/// </summary>
internal sealed class ColumnCuts
{
    private readonly List<(Node Node, double Edge)> inOrderMade = [];
    private NodeMap<int> places = new();

    public IReadOnlyList<(Node Node, double Edge)> InOrderMade => inOrderMade;

    public bool Contains(Node node) => places.Contains(node);

    public double EdgeOf(Node node) => inOrderMade[places[node]].Edge;

    public void Add(Node node, double edge)
    {
        places[node] = inOrderMade.Count;
        inOrderMade.Add((node, edge));
    }
}
