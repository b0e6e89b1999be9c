using MultiFit.Model;
using MultiFit.Runtime;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Values;

namespace MultiFit.IO.Reading;

/// <summary>Joins the segments of one scanned column, and settles what its numbers stand for.</summary>
internal sealed class ColumnBuilder(ScannedColumn column)
{
    private readonly List<Part> parts = [];
    private readonly LabelSet categories = new();
    private ColumnKind? kind;
    private string kindSource = "";

    /// <summary>Whether every file stores the column as 32-bit floats.</summary>
    public bool AllFloats { get; init; } = column.Source.Type == SourceType.Float;

    public void Add(Memory<double> values, NumberReading reading, LabelSet? labels, string source)
    {
        parts.Add(new(values, reading.Exact));
        if (labels is not null)
            Renumber(values.Span, [.. labels.Labels.Select(label => categories.CodeOf(ValueKeys.OfText(label)))]);
        if (categories.Labels.Count > Limits.Categories)
            throw column.Categories!.TooMany();

        if (reading.Kind is not { } found || found == kind)
            return;
        if (kind is not null && !(IsTime(kind.Value) && IsTime(found)))
        {
            throw new InputException($"Column '{column.Name}' holds {Plural(kind.Value)} in {kindSource}, but "
                + $"{Plural(found)} {(source == kindSource ? "further on" : $"in {source}")}. "
                + CategoryOrder.Advice(column.Name));
        }

        (kind, kindSource) = (kind is null ? found : ColumnKind.Timestamp, source);
    }

    /// <summary>
    /// Completes the column. <paramref name="whole"/> is an array long enough for it, which may hold segments already.
    /// </summary>
    public Column Finish(double[]? whole, int rows, CancellationToken cancellation)
    {
        var values = new Memory<double>(whole ?? LargeArray.Uninitialized<double>(rows), 0, rows);
        ExactNumber[]? exact = parts.Exists(part => part.Exact is not null) ? new ExactNumber[rows] : null;
        int offset = 0;
        foreach (Part part in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            TableArrays.Settle(part.Values.Span, values.Span[offset..]);
            part.Exact?.CopyTo(exact!, offset);
            offset += part.Values.Length;
        }

        parts.Clear();
        if (column.Categories is { } order)
        {
            IReadOnlyList<string> labels = order.Arrange([.. categories.Labels]);
            Dictionary<string, int> places = labels.Index().ToDictionary(label => label.Item, label => label.Index);
            Renumber(values.Span, [.. categories.Labels.Select(label => places[label])]);
            return new(new ColumnInfo(column.Name, ColumnKind.Category, labels), values);
        }

        if (exact is not null && kind != ColumnKind.Date
            && FineRanks.RankIfMerged(values, exact, kind == ColumnKind.Timestamp, cancellation) is { } ranked)
            return new(new ColumnInfo(column.Name, ColumnKind.Ranked, ranked), values);
        foreach (ref double microseconds in kind == ColumnKind.Date ? values.Span : [])
            microseconds /= Moment.MicrosecondsPerDay;
        Precision precision = exact is not null ? Precision.Finer : AllFloats ? Precision.Floats : Precision.Same;
        return new(new ColumnInfo(column.Name, kind ?? column.Source.Kind) { Precision = precision }, values);
    }

    public static void Renumber(Span<double> codes, int[] places)
    {
        foreach (ref double code in codes)
            code = double.IsNaN(code) ? code : places[(int)code];
    }

    private static bool IsTime(ColumnKind kind) => kind is ColumnKind.Date or ColumnKind.Timestamp;

    private static string Plural(ColumnKind kind) => kind.ToString().ToLowerInvariant() + "s";

    private sealed record Part(Memory<double> Values, ExactNumber[]? Exact);
}
