using System.Runtime.CompilerServices;
using MultiFit.Engine;
using MultiFit.Partitions;

namespace MultiFit.InProcess;

/// <summary>
/// One sample's column as bit planes: plane k has a bit for each row, set if the row is in the upper half of its node of depth k.
/// The first cuts each take a pass over the column, and most scans need no more. Later ones touch only the rows of their own node.
/// </summary>
internal sealed class ColumnPlanes(ReadOnlyMemory<double> values, Memory<int> roomToSort, PlaneStore store)
{
    // Dealing a column into buckets costs about as much as this many passes.
    private const int PassesBeforeSorting = 16;

    private readonly List<BitPlane> planes = [];

    // The edge that each node's values lie below; NaN for none.
    private readonly Dictionary<long, double> ceilings = [];
    private LazySortedColumn? sorted;
    private ColumnCuts? source;
    private int applied;
    private int passes;

    public ReadOnlyMemory<double> Values => values;

    /// <summary>A plane from a row on, which must be the first of a word.</summary>
    public BitPlane PlaneFrom(int depth, int row) => planes[depth] with { Offset = planes[depth].Offset + (row / 64) };

    public Run RunAt(int position, CancellationToken cancellation) =>
        SortedIfWorthIt(cancellation)?.RunAt(position) ?? ColumnPasses.RunAt(values.Span, position);

    /// <summary>Takes in the cuts made since the last call.</summary>
    public void Apply(ColumnCuts cuts, CancellationToken cancellation)
    {
        if (source != cuts)
        {
            (source, applied, ceilings[Node.Root.Id]) = (cuts, 0, double.NaN);
            planes.Clear();
        }

        for (; applied < cuts.InOrderMade.Count; applied++)
        {
            (Node node, double edge) = cuts.InOrderMade[applied];
            if (node.Depth == planes.Count)
                planes.Add(store.NewPlane(values.Length));
            if (double.IsNaN(edge))
                continue;

            Span<ulong> plane = planes[node.Depth].Span(BitPlane.Words(values.Length));
            double ceiling = ceilings[node.Id];
            (ceilings[node.Child(false).Id], ceilings[node.Child(true).Id]) = (edge, ceiling);
            if (SortedIfWorthIt(cancellation) is { } column)
                SetBits(plane, column.Rows(column.CountBelow(edge), double.IsNaN(ceiling) ? values.Length : column.CountBelow(ceiling)));
            else
                ColumnPasses.SetBits(values.Span, new ValueRange(0, edge, ceiling), plane);
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void SetBits(Span<ulong> plane, ReadOnlySpan<int> rows)
    {
        foreach (int row in rows)
            plane[row >> 6] |= 1UL << row;
    }

    private LazySortedColumn? SortedIfWorthIt(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return ++passes <= PassesBeforeSorting ? null : sorted ??= new LazySortedColumn(values, roomToSort, cancellation);
    }
}
