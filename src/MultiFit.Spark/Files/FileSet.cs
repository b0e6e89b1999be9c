using MultiFit.IO;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Files;

/// <summary>The data files of one input that --where does not rule out. A Delta table has none: its log decides.</summary>
internal sealed record FileSet(InputPath Input, TableFormat Format, IReadOnlyList<InputFile> Files)
{
    /// <summary>Whether Spark, given the input and <see cref="NameFilter"/>, finds just the data files, with the partitions that we do.</summary>
    public bool ReadableAsOne { get; init; }

    public string? NameFilter { get; init; }
}
