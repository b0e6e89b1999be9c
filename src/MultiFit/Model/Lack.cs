namespace MultiFit.Model;

/// <summary>What an input lacks, where that is all that is wrong with it.</summary>
internal enum Lack
{
    None,

    /// <summary>It is there, and has no rows.</summary>
    Rows,

    /// <summary>Nothing is at its path.</summary>
    Input,
}
