namespace MultiFit.IO.Writing;

internal enum ChangeKind
{
    BecameDependent,
    NoLongerDependent,
}

/// <summary>A pair of columns, of one sample in a cohort, whose state differs from the baseline's.</summary>
internal sealed record PairChange(string? Group, string X, string Y, ChangeKind Kind)
{
    public override string ToString()
    {
        string state = Kind == ChangeKind.BecameDependent ? "became dependent" : "no longer show dependence";
        return $"{X} and {Y} {state}{(Group is null ? "" : $" in sample {Group}")}";
    }
}
