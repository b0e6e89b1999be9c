using MultiFit.Partitions;

namespace MultiFit.Engine;

/// <summary>
/// The questions that lead to grids, which every engine answers: first the runs that place a column's cuts, then the rows
/// counted by two columns' leaves. Each call may be a cluster job.
/// </summary>
internal interface IGridEngine
{
    /// <summary>Whether a call costs so much more than a question that positions are worth asking for ahead of need.</summary>
    bool CallsAreCostly { get; }

    /// <summary>Where calls are costly, how many positions a call finds in little more time than one.</summary>
    long CheapPositions => 0;

    /// <summary>The value and the run at each sorted position, in the order asked.</summary>
    Run[] FindRuns(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation);

    /// <summary>For each task, the grid of each of its pairs, in the order asked.</summary>
    Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation);
}
