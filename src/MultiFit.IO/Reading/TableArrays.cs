namespace MultiFit.IO.Reading;

/// <summary>The table's arrays, made before its rows are read so that they are decoded straight into place.</summary>
internal sealed record TableArrays(double[][] Columns, int[] Keys)
{
    public int Rows => Columns[0].Length;

    /// <summary>
    /// Puts a segment's values at their final place, where most already are. Segments are settled in order, so none is
    /// overwritten.
    /// </summary>
    public static void Settle<T>(ReadOnlySpan<T> part, Span<T> place)
    {
        if (part != place[..part.Length])
            part.CopyTo(place);
    }
}
