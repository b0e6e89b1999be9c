namespace MultiFit.Engine;

/// <summary>
/// A table opened for all its pairs. Unlike a scan's engine it drops no row: its one sample is number 0, a sorted position
/// counts among that column's own values that are not missing, and a grid counts the missing ones too.
/// </summary>
internal interface IPairsEngine : IGridEngine, IDisposable
{
    /// <summary>What a result records: "in-process", or "spark" and its version.</summary>
    string Name { get; }

    long Rows { get; }

    /// <summary>The columns that were read. Everywhere else a column is its index here.</summary>
    IReadOnlyList<ColumnCensus> Columns { get; }

    /// <summary>What the user should know about how the data was read.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>Text that differs when the values do, so that a checkpoint of other data is refused.</summary>
    string Fingerprint(CancellationToken cancellation);
}

/// <summary>How a column came to be among a table's pairs.</summary>
internal enum ColumnRole
{
    /// <summary>With all the others, or by a pattern.</summary>
    Found,

    /// <summary>By its name, so that it is taken even if it looks like an identifier.</summary>
    Named,

    /// <summary>As the one column that every other is paired with.</summary>
    Target,
}

/// <summary>A column of a table opened for pairs, and how many of its rows have a value.</summary>
internal sealed record ColumnCensus(ColumnInfo Info, long Present)
{
    /// <summary>For a column of categories, the rows of each of its labels.</summary>
    public IReadOnlyList<long>? RowsOfLabel { get; init; }

    public ColumnRole Role { get; init; }

    /// <summary>Why it cannot be used, if reading showed that. The engine is then asked nothing about it.</summary>
    public string? WhyLeftOut { get; init; }
}
