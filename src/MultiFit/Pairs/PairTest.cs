namespace MultiFit.Pairs;

/// <summary>One test of a pair. The trend has no table of its own, and carries that of the two first cuts.</summary>
internal readonly record struct PairTest(TestFamily Family, Split X, Split Y, TableCounts Counts)
{
    public int Resolution => X.Depth + Y.Depth - 2;

    /// <summary>Whether one half of each column is a single stretch of values, or one of them two.</summary>
    public bool IsPlain => X.Stretches + Y.Stretches <= 3;
}

/// <summary>A test with its own p, and whether its high halves go together.</summary>
internal sealed record TestOutcome(PairTest Test, double LogP, bool Rises);
