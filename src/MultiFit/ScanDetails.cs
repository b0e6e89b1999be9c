using MultiFit.Engine;
using MultiFit.Grids;
using MultiFit.Model;
using MultiFit.Runtime;
using MultiFit.Scanning;
using MultiFit.Shapes;

namespace MultiFit;

/// <summary>
/// What a dependent result asks its engine after the verdict: each dependent pair's strength, trend and shape, and the values
/// beside the cuts that its sentences name. Nothing is asked for a result that is not rejected.
/// </summary>
internal static class ScanDetails
{
    // A grid takes 9 KB.
    private const int GridsAtOnce = 8_192;

    /// <summary>Completes the results of <see cref="Scanner.Run"/>, and gives them back.</summary>
    public static IReadOnlyList<ScanResult> Add(
        IScanEngine engine, IReadOnlyList<ScanResult> results, RowScope scope, CancellationToken cancellation)
    {
        foreach (ScanResult result in results)
            result.Scope = scope;
        ScanResult[] rejected = [.. results.Where(result => result.Rejected)];
        if (rejected.Length == 0)
            return results;

        var workers = new Workers(rejected[0].Options.Threads, cancellation);
        var pairs = new Dictionary<int, PairSummary>[results.Count];
        workers.Each(rejected.Length, i => pairs[rejected[i].Scan.Number] = DependentByNumber(rejected[i]));
        AddSizes(engine, rejected, pairs, workers);

        var reversals = new Dictionary<int, Finding>[rejected.Length];
        workers.Each(rejected.Length, i => reversals[i] = ReversalsOf(rejected[i], pairs[rejected[i].Scan.Number]));
        FindGaps(engine, rejected, reversals.SelectMany(own => own.Values), cancellation);
        foreach ((ScanResult result, Dictionary<int, Finding> reversed) in rejected.Zip(reversals))
        {
            Dictionary<int, PairSummary> own = pairs[result.Scan.Number];
            foreach ((int number, Finding within) in reversed)
                own[number] = own[number] with { Shape = Reversals.Describe(within) };
            result.PairsWithSizes = [.. result.Pairs.Select(pair => own.GetValueOrDefault(pair.Number, pair))];
        }

        return results;
    }

    private static Dictionary<int, PairSummary> DependentByNumber(ScanResult result) =>
        result.Pairs.Where(pair => pair.Dependent).ToDictionary(pair => pair.Number);

    private static void AddSizes(IScanEngine engine, ScanResult[] rejected, Dictionary<int, PairSummary>[] pairs, Workers workers)
    {
        PairNumbering numbering = engine.Columns.Numbering;
        IEnumerable<SamplePair> PairsOf(int sample) => pairs[sample].Keys.Order()
            .Select(numbering.ColumnsOf)
            .Select(pair => new SamplePair(sample, pair.XColumn, pair.YColumn));
        SamplePair[] wanted = [.. rejected.SelectMany(result => PairsOf(result.Scan.Number))];
        foreach (SamplePair[] some in wanted.Chunk(GridsAtOnce))
        {
            PairSize[] sizes = PairSizes.Measure(engine, engine.Columns.All, engine.Samples, some, workers);
            var shapes = new PairShape?[sizes.Length];
            workers.For(4L * Grid.Size * sizes.Length).Each(sizes.Length, i => shapes[i] = UShapes.Of(sizes[i]));
            foreach ((SamplePair pair, PairSize size, PairShape? shape) in some.Zip(sizes, shapes))
            {
                Dictionary<int, PairSummary> own = pairs[pair.Sample];
                int number = numbering.NumberOfColumns(pair.X, pair.Y);
                own[number] = own[number] with { Strength = size.Strength, Trend = size.Trend, Shape = shape };
            }
        }
    }

    // A U reverses too, and is the better name.
    private static Dictionary<int, Finding> ReversalsOf(ScanResult result, Dictionary<int, PairSummary> pairs) => Reversals.Of(
        result, pairs.Values.Where(pair => pair.Shape is null).ToDictionary(pair => pair.Number, pair => pair.Trend ?? 0));

    // Where questions are cheap every cut is asked about, since a library's user may describe any table later.
    private static void FindGaps(
        IScanEngine engine, ScanResult[] rejected, IEnumerable<Finding> more, CancellationToken cancellation)
    {
        static IEnumerable<HalvedNode> CutsOf(SampleScan scan) => scan.Partitions.SelectMany(
            (partition, column) => partition.HalvedNodes.Select(node => new HalvedNode(scan.Number, column, partition, node)));
        if (engine.CallsAreCostly)
            Finding.FindGaps(engine, rejected.SelectMany(result => result.Findings).Concat(more), cancellation);
        else
            Cutting.FindGaps(engine, rejected.SelectMany(result => CutsOf(result.Scan)), cancellation);
    }
}
