namespace MultiFit;

/// <summary>A column to scan. The values are never changed, and must not change during the scan.</summary>
/// <param name="Info">Its name, and what its numbers stand for.</param>
/// <param name="Values">One value a row. NaN is a missing value.</param>
public sealed record Column(ColumnInfo Info, ReadOnlyMemory<double> Values)
{
    /// <summary>A column of plain numbers.</summary>
    public Column(string name, ReadOnlyMemory<double> values)
        : this(new ColumnInfo(name), values)
    {
    }

    /// <summary>A column of categories with no order, from each row's label. Null is a missing value.</summary>
    public static Column OfLabels(string name, IReadOnlyList<string?> labels)
    {
        string[] distinct = [.. labels.OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        Dictionary<string, int> places = distinct.Index().ToDictionary(label => label.Item, label => label.Index);
        double[] values = [.. labels.Select(label => label is null ? double.NaN : places[label])];
        return new Column(new ColumnInfo(name, ColumnKind.Category, distinct) { Unordered = true }, values);
    }

    /// <summary>Lets an array stand for a column, which a scan names by its place: x1, x2, y1 and so on.</summary>
    public static implicit operator Column(double[] values) => new("", values);
}
