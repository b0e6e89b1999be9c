namespace MultiFit;

/// <summary>A cut of a column, in the data's own units.</summary>
/// <param name="Value">Where the cut lies.</param>
/// <param name="ValueIsHigh">Whether the value itself is above the cut (v ≥ Value) or below it (v &gt; Value).</param>
public readonly record struct Cut(double Value, bool ValueIsHigh)
{
    /// <summary>The least value above the cut.</summary>
    internal double Edge => ValueIsHigh ? Value : Math.BitIncrement(Value) + 0.0;

    /// <summary>The values on either side of the cut, once they have been asked for. They only help to word it.</summary>
    internal (double Below, double Above)? Gap { get; init; }

    /// <summary>Whether the other cut has the same value on the same side.</summary>
    public bool Equals(Cut other) => Value.Equals(other.Value) && ValueIsHigh == other.ValueIsHigh;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Value, ValueIsHigh);
}
