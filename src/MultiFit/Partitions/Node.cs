using System.Numerics;

namespace MultiFit.Partitions;

/// <summary>
/// A node of a column's nested partition: a 1 bit, then its path from the root, with 0 for the lower half and 1 for the upper.
/// The root is 0b1, and HLL is 0b1_100, of depth 3 and path 0b100.
/// </summary>
internal readonly record struct Node(long Id)
{
    public static Node Root => new(1);

    public int Depth => BitOperations.Log2((ulong)Id);

    /// <summary>The path as a number of <see cref="Depth"/> bits, the first step highest.</summary>
    public long Path => Id - (1L << Depth);

    public bool IsRoot => Id == 1;

    public bool IsHigh => (Id & 1) == 1;

    public Node Parent => new(Id >> 1);

    /// <summary>Its parent, and so on up to the root.</summary>
    public IEnumerable<Node> Ancestors()
    {
        for (Node node = this; !node.IsRoot; node = node.Parent)
            yield return node.Parent;
    }

    public Node Child(bool high) => new((Id << 1) | (high ? 1L : 0L));

    public override string ToString() => IsRoot ? "*" : string.Create(Depth, Id, static (letters, id) =>
    {
        for (int i = letters.Length - 1; i >= 0; i--, id >>= 1)
            letters[i] = (id & 1) == 1 ? 'H' : 'L';
    });
}
