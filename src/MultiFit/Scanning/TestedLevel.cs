using System.Runtime.CompilerServices;
using MultiFit.Engine;
using MultiFit.Model;
using MultiFit.Partitions;
using MultiFit.Runtime;
using MultiFit.Statistics;

namespace MultiFit.Scanning;

/// <summary>
/// One sample's tested tables of one resolution, by cuboid and then by pair. There can be millions, so they live in parallel
/// arrays and their cells stay in the engine's counts.
/// </summary>
internal sealed class TestedLevel
{
    private const int TablesPerBatch = 1024;
    private const int StepsPerTest = 200;

    private readonly CountLayout layout;
    private readonly long[] counts;

    // cuboid · pairs + pair, ascending.
    private readonly int[] slots;

    public TestedLevel(CuboidSet cuboids, long[] counts, CountLayout layout, MinimumSizes sizes, TableTest test, Workers workers)
    {
        Cuboids = cuboids;
        this.counts = counts;
        this.layout = layout;
        slots = FindTestable(sizes);
        LogP = LargeArray.Uninitialized<double>(slots.Length);
        LogCorrected = LargeArray.Uninitialized<double>(slots.Length);
        workers.For((long)Count * StepsPerTest).Each(
            (Count + TablesPerBatch - 1) / TablesPerBatch,
            batch => Test(test, batch * TablesPerBatch, Math.Min(Count, (batch + 1) * TablesPerBatch)));
        Smallest = new PValues(new PValue(Least(LogP)), test.HasCorrection() ? new PValue(Least(LogCorrected)) : null);
    }

    public CuboidSet Cuboids { get; }

    public int Resolution => Cuboids.Resolution;

    public int Count => slots.Length;

    public double[] LogP { get; }

    public double[] LogCorrected { get; }

    public PValues Smallest { get; }

    /// <summary>p_r: the smallest p, adjusted for this resolution's tables.</summary>
    public PValues Adjusted => Smallest.Times(Count);

    public int CuboidOf(int table) => slots[table] / layout.Pairs;

    /// <summary>See <see cref="PairNumbering"/>.</summary>
    public int PairOf(int table) => slots[table] % layout.Pairs;

    public ReadOnlySpan<long> CountsOfCuboid(int cuboid) => counts.AsSpan(cuboid * layout.Stride, layout.Stride);

    public TableCounts CountsOf(int table) => layout.Table(CountsOfCuboid(CuboidOf(table)), PairOf(table));

    /// <summary>The index of a table, which is negative if it was not tested.</summary>
    public int IndexOf(int cuboid, int pair) => cuboid < 0 ? -1 : Array.BinarySearch(slots, (cuboid * layout.Pairs) + pair);

    private static double Least(double[] logP)
    {
        double least = 0;
        foreach (double each in logP)
            least = each < least ? each : least;
        return least;
    }

    [MethodImpl(Hot.Loop)]
    private int[] FindTestable(MinimumSizes sizes)
    {
        int[] testable = LargeArray.Uninitialized<int>(Cuboids.Count * layout.Pairs);
        int count = 0;
        for (int cuboid = 0, slot = 0; cuboid < Cuboids.Count; cuboid++)
        {
            ReadOnlySpan<long> own = CountsOfCuboid(cuboid);
            for (int x = 0; x < layout.XColumns; x++)
            {
                for (int y = 0; y < layout.YColumns; y++, slot++)
                {
                    TableCounts table = layout.Table(own, x, y);
                    if (!table.IsPossible)
                        throw new EngineException("The engine returned counts that no table can have.");
                    if (sizes.Admit(table))
                        testable[count++] = slot;
                }
            }
        }

        return count == testable.Length ? testable : testable[..count];
    }

    [MethodImpl(Hot.Loop)]
    private void Test(TableTest test, int from, int to)
    {
        for (int table = from; table < to; table++)
            (LogP[table], LogCorrected[table]) = test.Apply(CountsOf(table));
    }
}
