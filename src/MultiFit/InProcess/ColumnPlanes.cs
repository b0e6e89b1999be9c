using System.Runtime.CompilerServices;
using MultiFit.Engine;
using MultiFit.Partitions;

namespace MultiFit.InProcess;

/// <summary>
/// One sample's column as bit planes: plane k has a bit for each row, set if the row is in the upper half of its node of depth k.
/// A new cut touches only the rows of its own node.
/// </summary>
internal sealed class ColumnPlanes(ReadOnlyMemory<double> values)
{
    private readonly List<ulong[]> planes = [];
    private readonly Dictionary<long, int> starts = [];
    private readonly Dictionary<long, int> stops = [];
    private LazySortedColumn? sorted;
    private ColumnCuts? source;
    private int applied;

    public ReadOnlyMemory<double> Values => values;

    public ulong[] this[int depth] => planes[depth];

    public Run RunAt(int position, CancellationToken cancellation) => Sorted(cancellation).RunAt(position);

    /// <summary>Takes in the cuts made since the last call.</summary>
    public void Apply(ColumnCuts cuts, CancellationToken cancellation)
    {
        if (source != cuts)
        {
            (source, applied) = (cuts, 0);
            planes.Clear();
            (starts[Node.Root.Id], stops[Node.Root.Id]) = (0, values.Length);
        }

        for (; applied < cuts.InOrderMade.Count; applied++)
        {
            cancellation.ThrowIfCancellationRequested();
            (Node node, double edge) = cuts.InOrderMade[applied];
            if (node.Depth == planes.Count)
                planes.Add(new ulong[BitPlane.PaddedWords(values.Length)]);
            if (double.IsNaN(edge))
                continue;

            int start = starts[node.Id], stop = stops[node.Id], cut = Math.Clamp(Sorted(cancellation).CountBelow(edge), start, stop);
            (starts[node.Child(false).Id], stops[node.Child(false).Id]) = (start, cut);
            (starts[node.Child(true).Id], stops[node.Child(true).Id]) = (cut, stop);
            SetBits(planes[node.Depth], sorted!.Rows(cut, stop));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SetBits(ulong[] plane, ReadOnlySpan<int> rows)
    {
        foreach (int row in rows)
            plane[row >> 6] |= 1UL << row;
    }

    private LazySortedColumn Sorted(CancellationToken cancellation) => sorted ??= new LazySortedColumn(values, cancellation);
}
