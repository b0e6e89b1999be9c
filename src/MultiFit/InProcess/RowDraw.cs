using MultiFit.Engine;

namespace MultiFit.InProcess;

/// <summary>Draws rows to plot. The same rows in the same order give the same draw.</summary>
internal static class RowDraw
{
    public static List<DrawnRow> Of(ColumnPlanes[] columns, DrawTask task, CancellationToken cancellation)
    {
        var drawn = new List<DrawnRow>();
        ReadOnlySpan<double> x = columns[task.XColumn].Values.Span, y = columns[task.YColumn].Values.Span;
        ValueRange[] inside = [.. task.Inside], except = [.. task.Except];

        // The gaps between chosen rows are geometric, so the rows between are never touched.
        var random = new Random(1);
        double logSkip = Math.Log(1 - Math.Min(1, task.Share));
        for (double place = -1; task.Share > 0;)
        {
            place += task.Share >= 1 ? 1 : 1 + Math.Floor(Math.Log(1 - random.NextDouble()) / logSkip);
            if (!(place >= 0 && place < x.Length))
                break;
            cancellation.ThrowIfCancellationRequested();
            int row = (int)place;
            if (InAll(columns, inside, row) && (except.Length == 0 || !InAll(columns, except, row)))
                drawn.Add(new DrawnRow(x[row] + 0.0, y[row] + 0.0));
        }

        return drawn;
    }

    private static bool InAll(ColumnPlanes[] columns, ValueRange[] ranges, int row)
    {
        foreach (ValueRange range in ranges)
        {
            if (!range.Contains(columns[range.Column].Values.Span[row]))
                return false;
        }

        return true;
    }
}
