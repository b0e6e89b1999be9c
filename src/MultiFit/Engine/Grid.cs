namespace MultiFit.Engine;

/// <summary>
/// A pair's rows, counted by the leaves of its two columns. The cell of x's leaf i and y's leaf j is number i·33 + j, and
/// leaf 32 stands for a missing value. Being counts, grids add up over any split of the rows.
/// </summary>
internal sealed class Grid
{
    /// <summary>How often a column is halved to give its leaves.</summary>
    public const int Depth = 5;

    public const int Leaves = 1 << Depth;

    public const int Missing = Leaves;

    public const int Side = Leaves + 1;

    public const int Size = Side * Side;

    public long[] Cells { get; } = new long[Size];

    /// <summary>The rows that have both values.</summary>
    public long Complete
    {
        get
        {
            long sum = 0;
            for (int x = 0; x < Leaves; x++)
            {
                foreach (long count in Row(x))
                    sum += count;
            }

            return sum;
        }
    }

    public ref long this[int x, int y] => ref Cells[(x * Side) + y];

    /// <summary>The counts of one leaf of x, by the leaves of y, without the rows where y is missing.</summary>
    public ReadOnlySpan<long> Row(int x) => Cells.AsSpan(x * Side, Leaves);
}
