using MultiFit.Engine;
using MultiFit.Model;
using MultiFit.Partitions;
using MultiFit.Runtime;

namespace MultiFit.Scanning;

/// <summary>
/// One sample's scan: what it has tested, and the cuboids that it wants next. It never looks at another sample.
/// </summary>
internal sealed class SampleScan
{
    public SampleScan(int number, SampleCensus census, ScanColumns columns, ScanOptions options)
    {
        Number = number;
        Census = census;
        Columns = columns;
        Options = OptionRules.Resolve(options, columns.Layout, census.Complete);
        Partitions = new ColumnPartition[columns.All.Count];
        var cuts = new ColumnCuts[Partitions.Length];
        for (int column = 0; column < Partitions.Length; column++)
        {
            Partitions[column] = new ColumnPartition(options.Partition, census.Complete, columns.All[column].Name);
            cuts[column] = Partitions[column].Cuts;
        }

        Cuts = cuts;
        Wanted = census.Complete > 0 ? CuboidSet.OfRoot() : null;
    }

    public int Number { get; }

    public SampleCensus Census { get; }

    public ScanColumns Columns { get; }

    /// <summary>With every default resolved.</summary>
    public ScanOptions Options { get; }

    public ColumnPartition[] Partitions { get; }

    public IReadOnlyList<ColumnCuts> Cuts { get; }

    /// <summary>Null once the scan has ended.</summary>
    public CuboidSet? Wanted { get; private set; }

    /// <summary>By resolution. Each has at least one tested table.</summary>
    public List<TestedLevel> Levels { get; } = [];

    /// <summary>For each level that was looked into, its parents.</summary>
    public List<int[]> Parents { get; } = [];

    public long[] RootCounts { get; private set; } = [];

    public long Tested { get; private set; }

    public bool CutShort { get; private set; }

    public bool StoppedEarly { get; private set; }

    public int MaxResolution => Options.MaxResolution!.Value;

    /// <summary>The nodes of the wanted cuboids that have no cut yet. Their parents all have one.</summary>
    public List<UncutNode> UncutNodes()
    {
        var uncut = new List<UncutNode>();
        int levelsAhead = MaxResolution - Wanted!.Resolution;
        var seen = new HashSet<long>?[Partitions.Length];
        var nodes = new Node[Partitions.Length];
        for (int cuboid = 0; cuboid < Wanted.Count; cuboid++)
        {
            Wanted.GetNodes(cuboid, nodes);
            for (int column = 0; column < nodes.Length; column++)
            {
                Node node = nodes[column];
                bool mayBeNew = Wanted.Resolution == 0 || !node.IsRoot;
                if (mayBeNew && (seen[column] ??= []).Add(node.Id) && !Cuts[column].Contains(node))
                    uncut.Add(new UncutNode(Number, column, Partitions[column], node, levelsAhead));
            }
        }

        return uncut;
    }

    /// <summary>Tests the wanted cuboids from their counts, and decides what comes next.</summary>
    public void Advance(long[] counts, Workers workers)
    {
        CuboidSet cuboids = Wanted!;
        CountLayout layout = Columns.Layout;
        Wanted = null;
        bool whole = counts.Length == (long)cuboids.Count * layout.Stride;
        if (!whole || (cuboids.Resolution == 0 && counts[CountLayout.Total] != Census.Complete))
            throw new EngineException("The engine's counts do not cover the rows. The data may have changed during the scan.");
        if (cuboids.Resolution == 0)
            RootCounts = counts;

        var level = new TestedLevel(cuboids, counts, layout, MinimumSizes.Of(Options, Census.Complete), Options.Test, workers);
        if (level.Count == 0)
            return;
        Levels.Add(level);
        Tested += level.Count;
        if (level.Resolution == MaxResolution)
            return;
        PValue soFar = level.Adjusted.Pick(Options.Corrected).Times(MaxResolution + 1);
        StoppedEarly = Options.EarlyStop && soFar.IsBelow(Options.Alpha);
        if (StoppedEarly)
            return;

        Parents.Add(Selection.Parents(level, Options));
        CuboidSet? children = Selection.Children(level, Parents[^1], layout, (Options.MaxTables - Tested) / layout.Pairs);
        CutShort = children is null;
        Wanted = children?.Count > 0 ? children : null;
    }
}
