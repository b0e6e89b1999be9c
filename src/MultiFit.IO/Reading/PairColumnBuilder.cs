using MultiFit.Engine;
using MultiFit.InProcess;
using MultiFit.Model;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Values;

namespace MultiFit.IO.Reading;

/// <summary>
/// Joins the segments of one column of a table that is read for its pairs. Each segment of an untyped column came as values if
/// it could, and else as labels; a column that has both kinds must be read again as text.
/// </summary>
internal sealed class PairColumnBuilder(ScannedColumn column)
{
    private readonly ColumnBuilder values = new(column with { Categories = null });
    private readonly List<Memory<double>> parts = [];
    private readonly LabelSet labels = new();
    private readonly List<long> rowsOfLabel = [];
    private bool hasValues, hasLabels, kindsDiffer;
    private string? obstacle;

    public bool IsMixed => kindsDiffer || (hasValues && hasLabels);

    public void Add(Segment segment, int place, string source)
    {
        Memory<double> part = segment.Values[place];
        parts.Add(part);
        obstacle ??= segment.Obstacles[place];
        if (segment.Labels[place] is { } own)
        {
            hasLabels |= own.Labels.Count > 0;
            if (labels.Labels.Count <= Limits.Categories)
                Tally(part.Span, own);
            values.Add(part, default, null, source);
            return;
        }

        hasValues |= segment.Readings[place].Kind is not null;
        try
        {
            values.Add(part, segment.Readings[place], null, source);
        }
        catch (InputException error) when (column.MayBeText)
        {
            (kindsDiffer, obstacle) = (true, obstacle ?? error.Message);
        }
    }

    /// <summary>
    /// Completes the column, in <paramref name="whole"/> if there is such an array, as <see cref="ColumnBuilder"/> does.
    /// </summary>
    public (ColumnCensus Census, ReadOnlyMemory<double> Values) Finish(
        double[]? whole, int rows, ICollection<string> warnings, CancellationToken cancellation)
    {
        if (IsMixed)
            return (PairColumns.OfMixedValues(column, obstacle), default);
        if (!hasLabels)
        {
            Column read = values.Finish(whole, rows, cancellation);
            return (PairColumns.OfValues(column, read.Info, InProcessPairsEngine.CensusOf(read).Present), read.Values);
        }

        Dictionary<string, long> found = labels.Labels.Zip(rowsOfLabel).ToDictionary();
        ColumnCensus census = PairColumns.OfLabels(column.AsText(), found, warnings);
        if (census.WhyLeftOut is not null)
            return (census, default);
        Dictionary<string, int> places = census.Info.Labels!.Index().ToDictionary(label => label.Item, label => label.Index);
        int[] placeOfCode = [.. labels.Labels.Select(label => places[label])];
        parts.ForEach(part => ColumnBuilder.Renumber(part.Span, placeOfCode));
        return (census, values.Finish(whole, rows, cancellation).Values);
    }

    private void Tally(Span<double> codes, LabelSet own)
    {
        ColumnBuilder.Renumber(codes, [.. own.Labels.Select(label => labels.CodeOf(ValueKeys.OfText(label)))]);
        rowsOfLabel.AddRange(new long[labels.Labels.Count - rowsOfLabel.Count]);
        foreach (double code in codes)
        {
            if (!double.IsNaN(code))
                rowsOfLabel[(int)code]++;
        }
    }
}
