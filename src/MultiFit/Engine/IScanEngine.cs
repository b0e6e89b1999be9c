namespace MultiFit.Engine;

/// <summary>
/// What holds the rows. It answers a batch of questions at a time, since each call may be a cluster job, and knows nothing of
/// p-values. Only complete rows count: those with no null or NaN in any scanned column. −0 is 0.
/// </summary>
internal interface IScanEngine : IGridEngine, IDisposable
{
    /// <summary>What a result records: "in-process", or "spark" and its version.</summary>
    string Name { get; }

    ScanColumns Columns { get; }

    /// <summary>
    /// The samples, by key in ordinal order with the null key last. A sample's number is its place here. A plain scan has one.
    /// </summary>
    IReadOnlyList<SampleCensus> Samples { get; }

    /// <summary>What the user should know about how the data was read.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>For each task, its cuboids' counts, one after the other, laid out as <see cref="CountLayout"/> says.</summary>
    long[][] Count(IReadOnlyList<CountTask> tasks, CancellationToken cancellation);

    /// <summary>For each task, a repeatable draw of rows to plot.</summary>
    IReadOnlyList<DrawnRow>[] Draw(IReadOnlyList<DrawTask> tasks, CancellationToken cancellation);

    /// <summary>Text that differs when the scanned values do, so that a checkpoint of other data is refused.</summary>
    string Fingerprint(CancellationToken cancellation);
}
