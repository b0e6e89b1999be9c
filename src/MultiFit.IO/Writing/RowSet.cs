namespace MultiFit.IO.Writing;

/// <summary>The types of output columns: string, long, double and bool. Any cell may be null.</summary>
internal enum FieldType
{
    Text,
    Whole,
    Real,
    Flag,
}

internal sealed record ResultField(string Name, FieldType Type);

/// <summary>A table to write, made as it is read. Each row is an array of its own.</summary>
internal sealed record RowSet(IReadOnlyList<ResultField> Fields, IEnumerable<object?[]> Rows);

/// <summary>States each column of an output table in one place: its name, its type and its value.</summary>
internal sealed class RowShape<T>
{
    private readonly List<ResultField> fields = [];
    private readonly List<Func<T, object?>> values = [];

    public RowShape<T> Text(string name, Func<T, string?> value) => Add(name, FieldType.Text, value);

    public RowShape<T> Whole(string name, Func<T, long?> value) => Add(name, FieldType.Whole, item => value(item));

    public RowShape<T> Real(string name, Func<T, double?> value) => Add(name, FieldType.Real, item => value(item));

    public RowShape<T> Flag(string name, Func<T, bool?> value) => Add(name, FieldType.Flag, item => value(item));

    /// <summary>A p-value and, beside it, its log10, which holds the value where the first has underflowed.</summary>
    public RowShape<T> P(string name, Func<T, PValue?> value) =>
        Real(name, item => value(item)?.Value).Real($"log10_{name}", item => value(item)?.Log10);

    public RowSet Of(IEnumerable<T> items) => new(fields, items.Select(item =>
    {
        object?[] row = new object?[values.Count];
        for (int i = 0; i < row.Length; i++)
            row[i] = values[i](item);
        return row;
    }));

    private RowShape<T> Add(string name, FieldType type, Func<T, object?> value)
    {
        fields.Add(new ResultField(name, type));
        values.Add(value);
        return this;
    }
}
