using MultiFit.Partitions;

namespace MultiFit.Scanning;

/// <summary>One column of a stratum: its depth, and the lowest of its bits in the index of a cell.</summary>
internal readonly record struct StratumColumn(int Column, int Depth, int Shift)
{
    public int AllBits => ((1 << Depth) - 1) << Shift;

    /// <summary>The bit of the column's own depth, which each of the stratum's patterns has.</summary>
    public int FinestBit => 1 << Shift;

    public Node NodeOf(int cell) => new((1L << Depth) | (long)((cell & AllBits) >> Shift));
}

/// <summary>
/// A depth for some X columns and some Y columns, in their order. Its cells are numbered by their paths side by side, the first
/// column's highest. With x1 at depth 2 and y2 at depth 1, cell 0b10_1 is HL|*|*|H; read as a choice of depths, the same bits are
/// depth 1 of x1 and depth 1 of y2.
/// </summary>
internal sealed record Stratum(StratumColumn[] X, StratumColumn[] Y)
{
    public StratumColumn[] Columns { get; } = [.. X, .. Y];

    public int Depth => X[0].Shift + X[0].Depth;

    public int YBits => (1 << X[^1].Shift) - 1;

    /// <summary>Those of a total depth that have an X and a Y column, and no depth above its column's height.</summary>
    public static IEnumerable<Stratum> AllOf(int depth, int[] heights, int xColumns)
    {
        for (int yDepth = 1; yDepth < depth; yDepth++)
        {
            List<StratumColumn[]> ySides = [.. Sides(heights, xColumns..heights.Length, yDepth, shift: 0)];
            if (ySides.Count == 0)
                yield break;
            foreach (StratumColumn[] x in Sides(heights, 0..xColumns, depth - yDepth, shift: yDepth))
            {
                foreach (StratumColumn[] y in ySides)
                    yield return new Stratum(x, y);
            }
        }
    }

    // Every way to share out a depth among some columns, whose bits lie from `shift` up.
    private static IEnumerable<StratumColumn[]> Sides(int[] heights, Range columns, int depth, int shift)
    {
        for (int column = columns.Start.Value; column < columns.End.Value; column++)
        {
            if (depth <= heights[column])
                yield return [new StratumColumn(column, depth, shift)];
            for (int own = 1; own < depth && own <= heights[column]; own++)
            {
                foreach (StratumColumn[] rest in Sides(heights, (column + 1)..columns.End, depth - own, shift))
                    yield return [new StratumColumn(column, own, shift + depth - own), .. rest];
            }
        }
    }
}
