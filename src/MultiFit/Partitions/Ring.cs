namespace MultiFit.Partitions;

/// <summary>
/// Two nodes that mirror each other about a column's first cut, weighted by how far from it they lie. Without ties a column's
/// eighths make four rings:
/// <code>
/// node    LLL LLH LHL LHH | HLL HLH HHL HHH
/// weight   7   5   3   1  |  1   3   5   7
/// </code>
/// Where ties leave either node of a ring uncut, the ring stays whole: (LL, HH) then has weight 6, and (L, H) weight 4.
/// </summary>
internal readonly record struct Ring(Node Low, Node High, int Weight)
{
    /// <summary>The depth of the finest rings' nodes.</summary>
    public const int MostDepth = 3;

    /// <summary>The rings of a column whose root can be cut, the innermost first.</summary>
    public static List<Ring> AllOf(Func<Node, bool> canBeCut)
    {
        var rings = new List<Ring>();
        Fold(new Ring(Node.Root.Child(false), Node.Root.Child(true), 1 << (MostDepth - 1)));
        return rings;

        void Fold(Ring ring)
        {
            if (ring.Low.Depth == MostDepth || !canBeCut(ring.Low) || !canBeCut(ring.High))
            {
                rings.Add(ring);
                return;
            }

            int step = 1 << (MostDepth - 1 - ring.Low.Depth);
            Fold(new Ring(ring.Low.Child(true), ring.High.Child(false), ring.Weight - step));
            Fold(new Ring(ring.Low.Child(false), ring.High.Child(true), ring.Weight + step));
        }
    }
}
