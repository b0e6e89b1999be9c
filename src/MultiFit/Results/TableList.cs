using System.Collections;
using MultiFit.Runtime;
using MultiFit.Scanning;
using MultiFit.Statistics;

namespace MultiFit.Results;

/// <summary>A scan's tested tables as one list, with the adjusted p-values that its verdict uses.</summary>
internal sealed class TableList : IReadOnlyList<TestedTable>
{
    private readonly ScanResult result;
    private readonly int[] starts;
    private readonly double[] logAdjusted;

    public TableList(ScanResult result)
    {
        this.result = result;
        List<TestedLevel> levels = result.Scan.Levels;
        bool holistic = result.Options.Strategy == Strategy.Holistic;
        starts = new int[levels.Count + 1];
        logAdjusted = LargeArray.Uninitialized<double>((int)result.Tested);
        foreach (TestedLevel level in levels)
        {
            Span<double> own = logAdjusted.AsSpan(starts[level.Resolution], level.Count);
            starts[level.Resolution + 1] = starts[level.Resolution] + level.Count;
            (result.Options.Corrected ? level.LogCorrected : level.LogP).CopyTo(own);
            if (holistic)
                continue;
            Adjustments.HolmInPlace(own, level.Count);
            foreach (ref double logP in own)
                logP = new PValue(logP).Times(result.Scan.MaxResolution + 1).Log;
        }

        if (holistic)
            Adjustments.HolmInPlace(logAdjusted, result.HolisticFamily);
    }

    public int Count => logAdjusted.Length;

    public TestedTable this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
            int resolution = 0;
            while (starts[resolution + 1] <= index)
                resolution++;
            return new TestedTable(result, resolution, index - starts[resolution]);
        }
    }

    public ReadOnlySpan<double> LogAdjustedOf(int resolution) => logAdjusted.AsSpan(starts[resolution]..starts[resolution + 1]);

    /// <summary>The tables whose adjusted p is below alpha, from coarse to fine.</summary>
    public IEnumerable<TestedTable> Significant()
    {
        double logAlpha = Math.Log(result.Options.Alpha);
        for (int resolution = 0, index = 0; index < Count; resolution++)
        {
            for (; index < starts[resolution + 1]; index++)
            {
                if (logAdjusted[index] < logAlpha)
                    yield return new TestedTable(result, resolution, index - starts[resolution]);
            }
        }
    }

    public IEnumerator<TestedTable> GetEnumerator()
    {
        foreach (TestedLevel level in result.Scan.Levels)
        {
            for (int table = 0; table < level.Count; table++)
                yield return new TestedTable(result, level.Resolution, table);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
