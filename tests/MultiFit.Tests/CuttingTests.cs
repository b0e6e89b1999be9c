using MultiFit.Engine;
using MultiFit.Partitions;
using MultiFit.Scanning;

namespace MultiFit.Tests;

public sealed class CuttingTests
{
    [Theory]
    [InlineData(1_000_000, 31)]
    [InlineData(100_000_000, 7)]
    public void The_first_call_on_a_large_table_guesses_one_level_and_no_more(long rows, int cutsPerColumn)
    {
        var engine = new RowNumbers();
        var columns = new ScanColumns([new ColumnInfo("x")], [new ColumnInfo("y")]);
        var scan = new SampleScan(0, new SampleCensus(null, rows, rows), columns, new ScanOptions());

        Cutting.CutAhead(engine, [scan], default);

        Assert.Equal([2 * cutsPerColumn], engine.PositionsAsked);
        Assert.All(scan.Cuts, cuts => Assert.Equal(7, cuts.InOrderMade.Count));
    }

    // Columns of any length whose values are 0, 1, 2 and so on.
    private sealed class RowNumbers : IGridEngine
    {
        public List<int> PositionsAsked { get; } = [];

        public bool CallsAreCostly => true;

        public long CheapPositions => 1000;

        public Run[] FindRuns(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation)
        {
            PositionsAsked.Add(positions.Count);
            return [.. positions.Select(each => new Run(each.Position, each.Position, each.Position + 1))];
        }

        public Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation) =>
            throw new NotSupportedException();
    }
}
