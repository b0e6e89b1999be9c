using MultiFit.Tables.Columns;

namespace MultiFit.Tables.Filtering;

/// <summary>
/// A number worked out for each row, in doubles and in the order written, so that every engine rounds alike. It is missing where
/// an operand is, where a divisor is zero, and where the result is no number, as ∞ − ∞ is.
/// </summary>
internal abstract record Quantity
{
    public IEnumerable<NamedColumn> Columns() => this switch
    {
        OfColumn own => [own.Column],
        Operation operation => operation.Left.Columns().Concat(operation.Right.Columns()),
        _ => [],
    };

    public sealed record Constant(double Value) : Quantity;

    public sealed record OfColumn(NamedColumn Column) : Quantity;

    /// <summary><paramref name="Sign"/> is one of + - * and /.</summary>
    public sealed record Operation(Quantity Left, char Sign, Quantity Right) : Quantity;
}
