using MultiFit.Engine;
using MultiFit.Partitions;

namespace MultiFit.Commands.Checkpoints;

/// <summary>
/// Saves the grids of a table's pairs as each batch finishes, and gives them back on a rerun. No option changes a grid, so any
/// run on the same columns and data can go on from them. It leaves disposing of the engine to its owner.
/// </summary>
internal sealed class CheckpointedPairs : IPairsEngine
{
    private readonly IPairsEngine engine;
    private readonly CheckpointedGrids grids;
    private readonly List<string> warnings;

    public CheckpointedPairs(IPairsEngine engine, string folder, CancellationToken cancellation)
    {
        this.engine = engine;
        warnings = [.. engine.Warnings];
        byte[] identity = CheckpointIdentity.Claim(folder, engine, cancellation);
        grids = new CheckpointedGrids(engine, folder, identity, warnings, cancellation);
    }

    public bool HasGrids => grids.SavedCalls > 0;

    public string Name => engine.Name;

    public long Rows => engine.Rows;

    public IReadOnlyList<ColumnCensus> Columns => engine.Columns;

    public IReadOnlyList<string> Warnings => warnings;

    public bool CallsAreCostly => engine.CallsAreCostly;

    public Run[] FindRuns(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation) =>
        grids.FindRuns(positions, cancellation);

    public Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation) =>
        grids.CountGrids(tasks, cancellation);

    public string Fingerprint(CancellationToken cancellation) => engine.Fingerprint(cancellation);

    public void Dispose()
    {
    }
}
