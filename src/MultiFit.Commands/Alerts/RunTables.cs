using MultiFit.Commands.Baselines;

namespace MultiFit.Commands.Alerts;

/// <summary>
/// A coarse table's name in any run, whatever the order of that run's columns. At resolution 1 it lies in one
/// <paramref name="Half"/> of the column <paramref name="Within"/>.
/// </summary>
internal readonly record struct TableKey(string? Group, NamePair Pair, string? Within, string? Half);

/// <summary>A run's coarse tables by their names. Each is turned so that its X is the first of its key's pair.</summary>
internal sealed class RunTables
{
    private const string Whole = "*";

    public RunTables(StoredRun run, IEnumerable<CoarseTable> tables)
    {
        foreach (CoarseTable table in tables)
        {
            IReadOnlyList<string> columns = run.IsOfPairs ? [table.X, table.Y] : run.Label.Columns;
            string[] nodes = table.Cuboid.Split('|');
            if (nodes.Length != columns.Count)
                throw new InputException($"The tables beside '{run.Path}' are not that result's: they have other columns.");
            int limited = Array.FindIndex(nodes, node => node != Whole);

            var pair = new NamePair(table.X, table.Y);
            (long n00, long n01, long n10, long n11) = table.Counts;
            (string? within, string? half) = limited < 0 ? (null, null) : (columns[limited], nodes[limited]);
            var key = new TableKey(table.Group, pair.Sorted, within, half);
            Counts[key] = pair == pair.Sorted ? table.Counts : new TableCounts(n00, n10, n01, n11);
            Pairs.TryAdd((table.Group, pair.Sorted), (pair, table.Counts.Total));
        }
    }

    public Dictionary<TableKey, TableCounts> Counts { get; } = [];

    /// <summary>Each sample's tested pairs: as the run names them, and with the rows of their first table.</summary>
    public Dictionary<(string? Group, NamePair Sorted), (NamePair Named, long Rows)> Pairs { get; } = [];
}
