using MultiFit.Engine;
using MultiFit.Runtime;

namespace MultiFit.Grids;

/// <summary>Two columns of one sample, by their indexes in the engine.</summary>
internal readonly record struct SamplePair(int Sample, int X, int Y);

/// <summary>How strong a pair's dependence is, and the grid that says so.</summary>
internal sealed record PairSize(double Strength, double? Trend, Grid Grid, OrderedLeaves X, OrderedLeaves Y);

/// <summary>The strength and trend of some pairs of a scan, on each sample's complete rows.</summary>
internal static class PairSizes
{
    /// <summary>One size for each pair, in order. With no pairs the engine is asked nothing.</summary>
    public static PairSize[] Measure(
        IGridEngine engine,
        IReadOnlyList<ColumnInfo> columns,
        IReadOnlyList<SampleCensus> samples,
        IReadOnlyList<SamplePair> pairs,
        Workers workers)
    {
        if (pairs.Count == 0)
            return [];
        ColumnToCut ToCut(int sample, int column) => new(sample, column, columns[column], samples[sample].Complete);
        ColumnToCut[] wanted =
        [
            .. pairs.SelectMany(pair => (ColumnToCut[])[ToCut(pair.Sample, pair.X), ToCut(pair.Sample, pair.Y)])
                .DistinctBy(each => (each.Sample, each.Column))
                .OrderBy(each => (each.Sample, each.Column)),
        ];
        Dictionary<(int Sample, int Column), OrderedLeaves> leaves = wanted
            .Zip(LeafCutter.Cut(engine, wanted, findGaps: false, workers.Cancellation))
            .ToDictionary(each => (each.First.Sample, each.First.Column), each => each.Second);

        int[][] placesBySample = [.. Enumerable.Range(0, pairs.Count).GroupBy(i => pairs[i].Sample, (_, own) => own.ToArray())];
        GridTask[] tasks = Array.ConvertAll(placesBySample, places =>
        {
            int sample = pairs[places[0]].Sample;
            LeafMap?[] maps = [.. columns.Select((_, column) => leaves.GetValueOrDefault((sample, column))?.Map)];
            return new GridTask(sample, maps, [.. places.Select(i => new ColumnPair(pairs[i].X, pairs[i].Y))]);
        });
        Grid[] grids = [.. engine.CountGrids(tasks, workers.Cancellation).SelectMany(own => own)];
        int[] placeOfGrid = [.. placesBySample.SelectMany(places => places)];

        var sizes = new PairSize[pairs.Count];
        workers.For(10L * Grid.Size * grids.Length).Each(grids.Length, i =>
        {
            (Grid grid, SamplePair pair) = (grids[i], pairs[placeOfGrid[i]]);
            if (grid.Complete != samples[pair.Sample].Complete)
                throw new EngineException("The engine's counts do not add up. The data may have changed during the scan.");
            OrderedLeaves x = leaves[(pair.Sample, pair.X)], y = leaves[(pair.Sample, pair.Y)];
            (double strength, double? trend) = GridStrength.Of(grid, x, y);
            sizes[placeOfGrid[i]] = new PairSize(strength, trend, grid, x, y);
        });
        return sizes;
    }
}
