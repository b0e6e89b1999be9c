using MultiFit.Tables.Columns;

namespace MultiFit.Tables.Filtering;

/// <summary>
/// A --where condition, checked against a schema. It has SQL's three values: a comparison with a missing value (null, NaN or a missing
/// mark) is unknown, and only rows for which the whole is true are kept. BETWEEN, NOT IN and IS NOT NULL are written with these nodes.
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
        _ => throw new InvalidOperationException($"Unknown condition {GetType().Name}."),
    };
}

internal sealed record AllOf(IReadOnlyList<Condition> Parts) : Condition;

internal sealed record AnyOf(IReadOnlyList<Condition> Parts) : Condition;

internal sealed record Negation(Condition Inner) : Condition;

internal sealed record IsMissing(NamedColumn Column) : Condition;

internal sealed record Comparison(NamedColumn Column, Relation Relation, Literal Value) : Condition;

/// <summary>The values, one or more, are all of one domain.</summary>
internal sealed record InList(NamedColumn Column, IReadOnlyList<Literal> Values) : Condition;

internal sealed record ColumnComparison(NamedColumn Left, Relation Relation, NamedColumn Right, Domain Domain) : Condition;

internal enum Relation
{
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// <summary>How a column is read for a comparison. An untyped value that cannot be read so is an error, never an unknown.</summary>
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
/// <param name="Number">The value in <see cref="Domain.Number"/>; 0 or 1 in <see cref="Domain.Boolean"/>; else the nearest double.</param>
/// <param name="Microseconds">The value in <see cref="Domain.Time"/>.</param>
internal sealed record Literal(Domain Domain, string Text, double Number = 0, long Microseconds = 0);
