namespace MultiFit.IO.Writing;

internal enum ChangeKind
{
    BecameDependent,
    NoLongerDependent,
}

/// <summary>A pair of columns, of one sample in a cohort, whose state differs from the baseline's.</summary>
internal sealed record PairChange(string? Group, string X, string Y, ChangeKind Kind);
