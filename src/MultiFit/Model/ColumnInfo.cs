using MultiFit.Model;

namespace MultiFit;

/// <summary>What a column's numbers stand for.</summary>
public enum ColumnKind
{
    /// <summary>Themselves.</summary>
    Number,

    /// <summary>0 is false and 1 is true.</summary>
    Boolean,

    /// <summary>Days since 1970-01-01.</summary>
    Date,

    /// <summary>Microseconds since 1970-01-01T00:00:00, in UTC where the source has a time zone.</summary>
    Timestamp,

    /// <summary>Places in <see cref="ColumnInfo.Labels"/>, which names the categories in order.</summary>
    Category,

    /// <summary>
    /// Places in <see cref="ColumnInfo.Labels"/>, which lists in order values too fine for a double to tell apart.
    /// </summary>
    Ranked,

    /// <summary>Microseconds since midnight.</summary>
    Time,
}

/// <summary>A scanned column: its name, and how to show its values.</summary>
/// <param name="Name">The name that results use.</param>
/// <param name="Kind">What the numbers stand for.</param>
/// <param name="Labels">The text of each place, for categories and ranked values.</param>
public sealed record ColumnInfo(string Name, ColumnKind Kind = ColumnKind.Number, IReadOnlyList<string>? Labels = null)
{
    /// <summary>
    /// Whether its categories have no order, so that <c>Pairs</c> sets each against the others. A scan ignores this.
    /// </summary>
    public bool Unordered { get; init; }

    /// <summary>How the source holds the numbers, which decides what a condition on them selects.</summary>
    internal Precision Precision { get; init; }
}
