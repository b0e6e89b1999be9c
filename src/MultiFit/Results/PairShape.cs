namespace MultiFit;

/// <summary>The shapes of dependence that a scan names.</summary>
public enum ShapeKind
{
    /// <summary>One column falls and then rises with the other.</summary>
    U,

    /// <summary>One column rises and then falls with the other.</summary>
    InvertedU,

    /// <summary>The pair goes one way over all rows, and the other way within a region.</summary>
    Reversal,
}

/// <summary>A shape that one trend would hide.</summary>
/// <param name="Kind">Which shape it is.</param>
/// <param name="Text">The shape as a sentence.</param>
public sealed record PairShape(ShapeKind Kind, string Text)
{
    /// <summary>Its name, then its sentence.</summary>
    public override string ToString() => Kind switch
    {
        ShapeKind.U => $"A U: {Text}",
        ShapeKind.InvertedU => $"An inverted U: {Text}",
        _ => $"A reversal: {Text}",
    };
}
