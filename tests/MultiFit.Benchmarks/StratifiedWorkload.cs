using MultiFit.Statistics;

namespace MultiFit.Benchmarks;

/// <summary>
/// A thousand stratified tests of a trend's 16 blocks, from independence to a dependence that is nearly perfect.
/// </summary>
internal sealed record StratifiedWorkload(long Rows) : IWorkload
{
    private const int Tests = 1000;

    public int Repeats => 5;

    public Func<(long Tested, PValue P)> Prepare()
    {
        WeightedTable[][] trends = [.. Enumerable.Range(0, Tests).Select(test => Blocks((double)test / Tests))];
        return () => (Tests, new PValue(trends.Min(blocks => StratifiedTest.Of(blocks).LogP)));
    }

    private WeightedTable[] Blocks(double correlation)
    {
        int[] weights = [1, 3, 5, 7];
        long cell = Rows / 64, excess = (long)(correlation * cell);
        TableCounts table = new TableCounts(cell, cell, cell, cell).Shifted(excess);
        return [.. weights.SelectMany(x => weights.Select(y => new WeightedTable(x * y, table)))];
    }
}
