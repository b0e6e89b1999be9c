using MultiFit.Partitions;
using MultiFit.Scanning;
using MultiFit.Statistics;

namespace MultiFit;

/// <summary>One tested 2×2 table: a light view into its result.</summary>
public readonly record struct TestedTable
{
    internal TestedTable(ScanResult result, int resolution, int index) =>
        (Result, Resolution, Index) = (result, resolution, index);

    /// <summary>How many halvings made its cuboid.</summary>
    public int Resolution { get; }

    /// <summary>The cuboid's path in each column, X then Y, such as <c>*|L|*|HH</c>.</summary>
    public string Cuboid => Level.Cuboids.Name(Level.CuboidOf(Index), Result.Scan.Partitions.Length);

    /// <summary>The X column that the table halves.</summary>
    public ColumnInfo X => Result.X[XColumn];

    /// <summary>The Y column that the table halves.</summary>
    public ColumnInfo Y => Result.Scan.Columns.All[YColumn];

    /// <summary>The four cells.</summary>
    public TableCounts Counts => Level.CountsOf(Index);

    /// <summary>The table's own p-value, not adjusted for the others.</summary>
    public PValue P => new(Level.LogP[Index]);

    /// <summary>The same from the corrected test, if there is one.</summary>
    public PValue? PCorrected => Result.Options.Test.HasCorrection() ? new PValue(Level.LogCorrected[Index]) : null;

    /// <summary>The p-value adjusted for all the others, in the way that the verdict uses.</summary>
    public PValue PAdjusted => new(Result.TableList.LogAdjustedOf(Resolution)[Index]);

    internal ScanResult Result { get; }

    /// <summary>Its place among the tables of its resolution.</summary>
    internal int Index { get; }

    internal TestedLevel Level => Result.Scan.Levels[Resolution];

    internal int Pair => Level.PairOf(Index);

    internal int XColumn => Result.Scan.Columns.Numbering.ColumnsOf(Pair).XColumn;

    /// <summary>Counted among all columns, after the X ones.</summary>
    internal int YColumn => Result.Scan.Columns.Numbering.ColumnsOf(Pair).YColumn;

    internal ReadOnlySpan<ushort> Steps => Level.Cuboids.Steps(Level.CuboidOf(Index));

    /// <summary>Whether it is significant, and strong enough for <see cref="ScanOptions.MinOddsRatio"/>.</summary>
    internal bool IsReported => PAdjusted.IsBelow(Result.Options.Alpha) && Result.Options.Reports(Counts.OddsRatio);

    /// <summary>The table with its limits and cuts in the data's own units.</summary>
    public Finding Describe() => new(this, overlaps: false);

    /// <summary>The coarser tables that chose this table's cuboid.</summary>
    public IReadOnlyList<TestedTable> FindParents()
    {
        var parents = new List<TestedTable>();
        Node[] nodes = Nodes();
        for (int column = 0; column < nodes.Length; column++)
        {
            if (nodes[column].IsRoot)
                continue;
            TestedLevel above = Result.Scan.Levels[Resolution - 1];
            Node[] wider = [.. nodes];
            wider[column] = nodes[column].Parent;
            int cuboid = above.Cuboids.IndexOf(CuboidSet.StepsOf(wider));
            foreach (int pair in Result.Scan.Columns.Numbering.PairsWith(column))
            {
                int table = above.IndexOf(cuboid, pair);
                if (table >= 0 && Array.BinarySearch(Result.Scan.Parents[Resolution - 1], table) >= 0)
                    parents.Add(new TestedTable(Result, Resolution - 1, table));
            }
        }

        return parents;
    }

    /// <summary>The cuboid's node in each column.</summary>
    internal Node[] Nodes() => Level.Cuboids.NodesOf(Level.CuboidOf(Index), Result.Scan.Partitions.Length);

    /// <summary>
    /// Stronger first. Holm's adjustment makes many ties, which the tables' own p-values and then their order settle.
    /// </summary>
    internal static int ByStrength(TestedTable a, TestedTable b)
    {
        int order = a.PAdjusted.Log.CompareTo(b.PAdjusted.Log);
        order = order != 0 ? order : a.P.Log.CompareTo(b.P.Log);
        order = order != 0 ? order : a.Resolution.CompareTo(b.Resolution);
        return order != 0 ? order : a.Index.CompareTo(b.Index);
    }
}
