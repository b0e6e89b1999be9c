namespace MultiFit;

/// <summary>A cut of a column, in the data's own units.</summary>
/// <param name="Value">Where the cut lies.</param>
/// <param name="ValueIsHigh">Whether the value itself is above the cut (v ≥ Value) or below it (v &gt; Value).</param>
public readonly record struct Cut(double Value, bool ValueIsHigh)
{
    /// <summary>The least value above the cut.</summary>
    internal double Edge => ValueIsHigh ? Value : Math.BitIncrement(Value) + 0.0;
}
