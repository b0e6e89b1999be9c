using MultiFit.Commands.Baselines;
using MultiFit.Grids;

namespace MultiFit.Commands.Alerts;

/// <summary>
/// A coarse table's name in any run, whatever the order of that run's columns. At resolution 1 it lies in one
/// <paramref name="Half"/> of the column <paramref name="Within"/>.
/// </summary>
internal readonly record struct TableKey(string? Group, NamePair Pair, string? Within, string? Half)
{
    /// <summary>For an unordered column of <c>pairs</c>, the label that the table sets against the others.</summary>
    public (string? X, string? Y) Labels { get; init; }
}

/// <summary>A run's coarse tables by their names. Each is turned so that its X is the first of its key's pair.</summary>
internal sealed class RunTables
{
    private const string Whole = "*";

    public RunTables(StoredRun run, IReadOnlyList<CoarseTable> tables)
    {
        HashSet<string> unordered = run.IsOfPairs ? [.. tables.SelectMany(UnorderedColumnsOf)] : [];
        foreach (CoarseTable table in tables)
        {
            IReadOnlyList<string> columns = run.IsOfPairs ? [table.X, table.Y] : run.Label.Columns;
            string[] nodes = table.Cuboid.Split('|');
            if (nodes.Length != columns.Count)
                throw new InputException($"The tables beside '{run.Path}' are not that result's: they have other columns.");
            var pair = new NamePair(table.X, table.Y);
            Pairs.TryAdd((table.Group, pair.Sorted), (pair, table.Counts.Total));

            // Which labels are the rarer ones differs from night to night, so their table is not the same table.
            string? LabelOf(string column) => unordered.Contains(column) ? nodes[column == table.X ? 0 : 1] : null;
            (string? X, string? Y) labels = (LabelOf(pair.Sorted.X), LabelOf(pair.Sorted.Y));
            if (UnorderedLeaves.NamesTheRest(labels.X) || UnorderedLeaves.NamesTheRest(labels.Y))
                continue;

            bool IsHalved((string Column, string Node) each) => each.Node != Whole && !unordered.Contains(each.Column);
            (string? within, string? half) = columns.Zip(nodes).FirstOrDefault(IsHalved);
            (long n00, long n01, long n10, long n11) = table.Counts;
            var key = new TableKey(table.Group, pair.Sorted, within, half) { Labels = labels };
            Counts[key] = pair == pair.Sorted ? table.Counts : new TableCounts(n00, n10, n01, n11);
        }
    }

    public Dictionary<TableKey, TableCounts> Counts { get; } = [];

    /// <summary>Each sample's tested pairs: as the run names them, and with the rows of their first table.</summary>
    public Dictionary<(string? Group, NamePair Sorted), (NamePair Named, long Rows)> Pairs { get; } = [];

    // "L" may be a lower half or a shirt's size. But a table of all rows lies in no half.
    private static IEnumerable<string> UnorderedColumnsOf(CoarseTable table) =>
        from each in new[] { table.X, table.Y }.Zip(table.Cuboid.Split('|'))
        where each.Second != Whole && (table.IsOfAllRows || each.Second is not ("L" or "H"))
        select each.First;
}
