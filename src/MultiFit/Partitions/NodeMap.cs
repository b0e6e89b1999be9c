namespace MultiFit.Partitions;

/// <summary>
/// A value for each of some nodes. A cohort has a few of these for every column of every sample, most with a handful of shallow
/// nodes, so those lie in an array by their ids, at a fraction of a dictionary's size. It is a mutable struct: never copy one.
/// </summary>
internal struct NodeMap<T>()
{
    // The ids below this are those of the first six depths, and each has a bit in a word.
    private const int ShallowIds = 64;

    private ulong shallowPresent;
    private T[] shallow = [];
    private Dictionary<long, T>? deep;

    public readonly IEnumerable<Node> Nodes => NodesIn(shallowPresent, deep?.Keys);

    public T this[Node node]
    {
        readonly get => !Contains(node) ? throw new KeyNotFoundException($"Node {node} has no value.")
            : node.Id < ShallowIds ? shallow[node.Id - 1]
            : deep![node.Id];
        set
        {
            if (node.Id >= ShallowIds)
            {
                (deep ??= [])[node.Id] = value;
                return;
            }

            // It grows by a whole depth at a time.
            if (node.Id > shallow.Length)
                Array.Resize(ref shallow, (2 << node.Depth) - 1);
            shallow[node.Id - 1] = value;
            shallowPresent |= 1UL << (int)node.Id;
        }
    }

    public readonly bool Contains(Node node) =>
        node.Id < ShallowIds ? Has(shallowPresent, node.Id) : deep?.ContainsKey(node.Id) == true;

    private static IEnumerable<Node> NodesIn(ulong shallowPresent, IEnumerable<long>? deepIds)
    {
        for (long id = 1; id < ShallowIds; id++)
        {
            if (Has(shallowPresent, id))
                yield return new Node(id);
        }

        foreach (long id in deepIds ?? [])
            yield return new Node(id);
    }

    private static bool Has(ulong present, long id) => (present & (1UL << (int)id)) != 0;
}
