using MultiFit.Grids;
using MultiFit.Scanning;

namespace MultiFit.Shapes;

/// <summary>One result's dependent pairs, as their sizes and shapes become known. Pairs go by their numbers.</summary>
internal sealed class DependentPairs(ScanResult result)
{
    private readonly Dictionary<int, PairSummary> pairs =
        result.Pairs.Where(pair => pair.Dependent).ToDictionary(pair => pair.Number);
    private readonly Dictionary<int, Turn> turns = [];
    private Dictionary<int, Finding> reversals = [];

    public ScanResult Result => result;

    /// <summary>The pairs, as an engine knows them.</summary>
    public IEnumerable<SamplePair> Places => pairs.Keys.Order()
        .Select(result.Scan.Columns.Numbering.ColumnsOf)
        .Select(pair => new SamplePair(result.Scan.Number, pair.XColumn, pair.YColumn));

    /// <summary>The nodes whose cuts the shapes' sentences name.</summary>
    public IEnumerable<HalvedNode> NodesNamed => turns.Values.SelectMany(turn => turn.NodesNamed(result.Scan.Number))
        .Concat(reversals.Values.SelectMany(finding => finding.NodesNamed()));

    public void Add(SamplePair place, PairSize size, Turn? turn)
    {
        int number = result.Scan.Columns.Numbering.NumberOfColumns(place.X, place.Y);
        pairs[number] = pairs[number] with { Strength = size.Strength, Trend = size.Trend };
        if (turn is not null)
            turns[number] = turn;
    }

    /// <summary>Once every pair has its size. A U reverses too, and is the better name.</summary>
    public void FindReversals()
    {
        IEnumerable<PairSummary> unnamed = pairs.Values.Where(pair => !turns.ContainsKey(pair.Number));
        reversals = Reversals.Of(result, unnamed.ToDictionary(pair => pair.Number, pair => pair.Trend ?? 0));
    }

    /// <summary>Words the shapes, once their cuts know their gaps, and gives the result its pairs.</summary>
    public void Finish()
    {
        foreach ((int number, Turn turn) in turns)
            pairs[number] = pairs[number] with { Shape = turn.Describe(result.Scan.Columns.All) };
        foreach ((int number, Finding within) in reversals)
            pairs[number] = pairs[number] with { Shape = Reversals.Describe(within) };
        result.PairsWithSizes = [.. result.Pairs.Select(pair => pairs.GetValueOrDefault(pair.Number, pair))];
    }
}
