using System.Runtime.CompilerServices;
using MultiFit.Engine;
using MultiFit.Runtime;
using MultiFit.Spark.Rows;

namespace MultiFit.Spark.Engine;

/// <summary>
/// A view's rows on the driver. The census has sized the columns and given each sample its stretch of them, so a value goes
/// from its batch straight to where it stays.
/// </summary>
internal sealed class FetchedRows
{
    private const long BytesBetweenCollections = 32 << 20;

    private readonly RowsView view;
    private readonly IProgress<double>? shareRead;

    // For each sample, its first row, with the number of all rows last; and where its next row goes.
    private readonly int[] starts;
    private readonly int[] next;

    // Where the rows of the present batch go.
    private int[] places = [];
    private int received;
    private long bytesSinceCollection;

    private FetchedRows(RowsView view, IProgress<double>? shareRead)
    {
        (this.view, this.shareRead) = (view, shareRead);
        starts = new int[view.Samples.Count + 1];
        foreach ((int sample, SampleCensus census) in view.Samples.Index())
            starts[sample + 1] = starts[sample] + (int)census.Complete;
        next = starts[..^1];
        Columns = [.. Enumerable.Range(0, view.Columns).Select(_ => LargeArray.Uninitialized<double>(starts[^1]))];
    }

    /// <summary>Each column's values, sample after sample, with NaN for a missing one.</summary>
    public double[][] Columns { get; }

    public static FetchedRows Fetch(RowsView view, IProgress<double>? shareRead, CancellationToken cancellation)
    {
        string sql = $"SELECT s, {view.Values} FROM {view.Name}";
        FetchedRows rows = view.Workspace.Fetch(sql, () => new FetchedRows(view, shareRead), own => own.Receive, cancellation);
        for (int sample = 0; sample < view.Samples.Count; sample++)
        {
            view.CheckRows(sample, rows.next[sample] - rows.starts[sample]);
            for (int column = 0; column < view.Columns; column++)
                view.CheckPresent(sample, column, CountPresent(rows.Columns[column].AsSpan(rows.RowsOf(sample))));
        }

        return rows;
    }

    public Range RowsOf(int sample) => starts[sample]..starts[sample + 1];

    [MethodImpl(Hot.Loop)]
    private static int CountPresent(ReadOnlySpan<double> values)
    {
        int present = 0;
        foreach (double value in values)
            present += double.IsNaN(value) ? 0 : 1;
        return present;
    }

    // Column 0 is the sample's number, and comes first in each batch.
    private void Receive(int column, ReadOnlySpan<double> values)
    {
        if (column == 0)
            Place(values);
        else if (next.Length == 1)
            values.CopyTo(Columns[column - 1].AsSpan(received - values.Length));
        else
            Scatter(values, Columns[column - 1]);

        // Spent batches are large objects, which the runtime would let pile up to the size of the columns.
        bytesSinceCollection += (long)sizeof(double) * values.Length;
        if (bytesSinceCollection < BytesBetweenCollections)
            return;
        bytesSinceCollection = 0;
        GC.Collect();
    }

    [MethodImpl(Hot.Loop)]
    private void Place(ReadOnlySpan<double> samples)
    {
        if (places.Length < samples.Length)
            places = new int[samples.Length];
        for (int row = 0; row < samples.Length; row++)
        {
            int sample = (int)samples[row];
            if ((uint)sample >= next.Length || next[sample] == starts[sample + 1])
                throw RowsView.Changed($"rows arrived that were not among the {view.Count} counted");
            places[row] = next[sample]++;
        }

        received += samples.Length;
        shareRead?.Report(received / Math.Max(1.0, view.Count));
    }

    [MethodImpl(Hot.Loop)]
    private void Scatter(ReadOnlySpan<double> values, double[] column)
    {
        for (int row = 0; row < values.Length; row++)
            column[places[row]] = values[row];
    }
}
