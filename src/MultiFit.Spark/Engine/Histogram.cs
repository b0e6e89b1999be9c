using MultiFit.Engine;
using MultiFit.Spark.Rows;

namespace MultiFit.Spark.Engine;

/// <summary>Knows which bucket holds each sorted position, so that finding a value needs no sort of the whole column.</summary>
internal sealed class Histogram
{
    private const int UsualBuckets = 1024;
    private const int RowsPerBucket = 1_000_000;
    private const int FewestRowsPerBucket = 16;
    private const int MostCounts = 250_000;

    private readonly double[][] splitters;

    // For each sample and column, the position at which each bucket starts, and then n.
    private readonly long[][] starts;

    public Histogram(RowsView rows, double[][] splitters, IEnumerable<(int Sample, int Column, int Bucket, long Rows)> counts)
    {
        this.splitters = splitters;
        starts = [.. rows.Samples.SelectMany(_ => splitters.Select(column => new long[column.Length + 2]))];
        foreach ((int sample, int column, int bucket, long count) in counts)
            starts[(sample * rows.Columns) + column][bucket + 1] += count;
        for (int segment = 0; segment < starts.Length; segment++)
        {
            long[] sums = starts[segment];
            for (int i = 1; i < sums.Length; i++)
                sums[i] += sums[i - 1];
            long expected = rows.Samples[segment / rows.Columns].Complete;
            if (sums[^1] != expected)
                throw RowsView.Changed($"{expected} rows became {sums[^1]}");
        }
    }

    /// <summary>Enough buckets that a task can sort one, and few enough that the counts stay small whatever the number of rows.</summary>
    public static int BucketsFor(IReadOnlyList<SampleCensus> samples, int columns)
    {
        long n = samples.Max(sample => sample.Complete);
        long most = Math.Min(n / FewestRowsPerBucket, MostCounts / ((long)samples.Count * columns));
        return (int)Math.Max(1, Math.Min(Math.Max(UsualBuckets, n / RowsPerBucket), most));
    }

    public Bucket BucketOf(SortedPosition position)
    {
        int segment = (position.Sample * splitters.Length) + position.Column;
        long[] sums = starts[segment];
        int low = 0, high = sums.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = sums[middle] <= position.Position ? (middle, high) : (low, middle);
        }

        double[] edges = splitters[position.Column];
        return new Bucket(segment, sums[low], sums[high], low == 0 ? double.NegativeInfinity : edges[low - 1], low < edges.Length ? edges[low] : double.NaN);
    }

    /// <summary>The positions [Start, Stop) of one sample and column, which hold the values from Low and below High; NaN is no limit.</summary>
    public readonly record struct Bucket(int Segment, long Start, long Stop, double Low, double High);
}
