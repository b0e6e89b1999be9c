using MultiFit.Tables.Columns;
using MultiFit.Tables.Grammar;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Filtering;

/// <summary>
/// A --where condition, checked against a schema. It has SQL's three values: a comparison with a missing value (null, NaN or a
/// missing mark) is unknown, and only rows for which the whole is true are kept. BETWEEN, NOT IN and IS NOT NULL are written with
/// these nodes.
/// </summary>
internal abstract record Condition
{
    /// <summary>Each use of a column, with the way it is read.</summary>
    public IEnumerable<(NamedColumn Column, Domain? Domain)> Uses() => this switch
    {
        AllOf all => all.Parts.SelectMany(part => part.Uses()),
        AnyOf any => any.Parts.SelectMany(part => part.Uses()),
        Negation negation => negation.Inner.Uses(),
        IsMissing test => [(test.Column, null)],
        Comparison test => [(test.Column, test.Value.Domain)],
        InList test => [(test.Column, test.Values[0].Domain)],
        ColumnComparison test => [(test.Left, test.Domain), (test.Right, test.Domain)],
        QuantityComparison test => AsNumbers(test.Left, test.Right),
        QuantityIsMissing test => AsNumbers(test.Tested),
        InPolygon test => AsNumbers(test.X, test.Y),
        _ => throw new InvalidOperationException($"Unknown condition {GetType().Name}."),
    };

    /// <summary>The conditions that must all hold, in the order written.</summary>
    public IEnumerable<Condition> Conjuncts() => this is AllOf all ? all.Parts.SelectMany(part => part.Conjuncts()) : [this];

    private static IEnumerable<(NamedColumn, Domain?)> AsNumbers(params Quantity[] quantities) =>
        quantities.SelectMany(quantity => quantity.Columns()).Select(column => (column, (Domain?)Domain.Number));
}

internal sealed record AllOf(IReadOnlyList<Condition> Parts) : Condition;

internal sealed record AnyOf(IReadOnlyList<Condition> Parts) : Condition;

internal sealed record Negation(Condition Inner) : Condition;

internal sealed record IsMissing(NamedColumn Column) : Condition;

internal sealed record Comparison(NamedColumn Column, Relation Relation, Literal Value) : Condition;

/// <summary>The values, one or more, are all of one domain.</summary>
internal sealed record InList(NamedColumn Column, IReadOnlyList<Literal> Values) : Condition;

internal sealed record ColumnComparison(NamedColumn Left, Relation Relation, NamedColumn Right, Domain Domain) : Condition;

/// <summary>A comparison in which a side is worked out, in doubles.</summary>
internal sealed record QuantityComparison(Quantity Left, Relation Relation, Quantity Right) : Condition;

internal sealed record QuantityIsMissing(Quantity Tested) : Condition;

internal sealed record InPolygon(Quantity X, Quantity Y, Polygon Polygon) : Condition;

/// <summary>How a column is read for a comparison. An untyped value that cannot be read so is an error.</summary>
internal enum Domain
{
    /// <summary>As a double.</summary>
    Number,

    /// <summary>As an integer or decimal, digit for digit.</summary>
    Exact,

    /// <summary>As text, by code point and with regard to letter case.</summary>
    Text,

    /// <summary>As microseconds since 1970 in UTC. A date is its midnight.</summary>
    Time,

    /// <summary>As false or true, in that order.</summary>
    Boolean,
}

/// <summary>A constant, already in the domain of the column that it is compared with.</summary>
/// <param name="Domain">Which of the other members holds the value.</param>
/// <param name="Text">The value in <see cref="Domain.Text"/>; plain digits in <see cref="Domain.Exact"/>.</param>
/// <param name="Number">The value as the nearest double; 0 or 1 in <see cref="Domain.Boolean"/>.</param>
/// <param name="Microseconds">The value in <see cref="Domain.Time"/>.</param>
internal sealed record Literal(Domain Domain, string Text, double Number = 0, long Microseconds = 0)
{
    /// <summary>What a time has beyond its <see cref="Microseconds"/>.</summary>
    public int Nanoseconds { get; init; }

    /// <summary>The value digit for digit, in the domains that have more digits than a double.</summary>
    public ExactNumber? Exact => Domain switch
    {
        Domain.Exact => ExactNumber.Parse(Text),
        Domain.Time when double.IsInfinity(Number) => ExactNumber.Of(Number),
        Domain.Time => new ExactNumber(((Int128)Microseconds * 1000) + Nanoseconds, 3),
        _ => null,
    };
}
