using MultiFit.Partitions;
using MultiFit.Results;
using MultiFit.Scanning;

namespace MultiFit;

/// <summary>The values of one column that a cuboid holds: those above one cut and below another.</summary>
/// <param name="Column">The column.</param>
/// <param name="Path">The halves taken, such as <c>HL</c>, or <c>*</c> for the whole column.</param>
/// <param name="Low">The cut that the values lie above, if any.</param>
/// <param name="High">The cut that they lie below, if any.</param>
public sealed record ColumnLimits(ColumnInfo Column, string Path, Cut? Low, Cut? High);

/// <summary>A table, with where it lies in the data's own units.</summary>
public sealed class Finding
{
    internal Finding(TestedTable table, bool overlaps)
    {
        Table = table;
        Overlaps = overlaps;
        Node[] nodes = table.Nodes();
        ColumnPartition[] partitions = table.Result.Scan.Partitions;
        var limits = new List<ColumnLimits>();
        for (int column = 0; column < nodes.Length; column++)
        {
            if (nodes[column].IsRoot)
                continue;
            (Cut? low, Cut? high) = partitions[column].LimitsOf(nodes[column]);
            limits.Add(new ColumnLimits(table.Result.Scan.Columns.All[column], nodes[column].ToString(), low, high));
        }

        Limits = limits;
        XCut = partitions[table.XColumn].CutOf(nodes[table.XColumn]);
        YCut = partitions[table.YColumn].CutOf(nodes[table.YColumn]);
        if (table.Batch is TestedPatterns patterns)
        {
            ColumnBands[] bands = [.. patterns.DepthsOf(table.Index).Select(chosen => ColumnBands.Of(table.Result.Scan, chosen))];
            XBands = Array.FindAll(bands, column => column.Place < table.Result.X.Count);
            YBands = bands[XBands.Count..];
        }
    }

    /// <summary>The table: its columns, counts and p-values.</summary>
    public TestedTable Table { get; }

    /// <summary>The limits of each column that the cuboid restricts. There are none at resolution 0.</summary>
    public IReadOnlyList<ColumnLimits> Limits { get; }

    /// <summary>Where the table halves its X column. For a pattern see <see cref="XBands"/> instead.</summary>
    public Cut XCut { get; }

    /// <summary>Where the table halves its Y column.</summary>
    public Cut YCut { get; }

    /// <summary>The X columns of a pattern, each in its bands. A box or a trend has none.</summary>
    public IReadOnlyList<ColumnBands> XBands { get; } = [];

    /// <summary>The same of Y.</summary>
    public IReadOnlyList<ColumnBands> YBands { get; } = [];

    /// <summary>Whether a stronger finding of the same pair and direction covers some of the same region.</summary>
    public bool Overlaps { get; }

    /// <summary>The finding as one sentence.</summary>
    public override string ToString() => FindingText.Sentence(this);
}
