using MultiFit.Folds;

namespace MultiFit.Spark.Sessions;

/// <summary>
/// The sizes that shape the statements. None affects a result; tests shrink them to reach every shape on small tables.
/// </summary>
internal sealed record SparkTuning
{
    /// <summary>Whether the request's table is known to read no file, so that no setting about bad files matters.</summary>
    public bool TableHasNoFiles { get; init; }

    /// <summary>The bits of a word that hold fields. The sign bit stays clear, so that sums of fields cannot overflow.</summary>
    public int WordBits { get; init; } = 63;

    /// <summary>
    /// The X and the Y columns of a tile. At 5 its 36 sums stay well within what Spark generates and the JVM compiles.
    /// </summary>
    public int TileSide { get; init; } = 5;

    /// <summary>The buckets of each column's histogram, in place of a number that suits the table.</summary>
    public int? Buckets { get; init; }

    /// <summary>The numbers that one statement may ask for, which bounds both its text and the driver's memory.</summary>
    public int CellsPerStatement { get; init; } = 8_000_000;

    /// <summary>From so many rows on, a look at the first few, to plan the passes, costs much less than a pass.</summary>
    public long RowsWorthAPilot { get; init; } = 1_000_000;

    public FoldLimits Folds { get; init; } = new();

    /// <summary>The most values of a sample that goes whole to one task, whose scan takes about 30 bytes for each.</summary>
    public int ValuesOfWholeSample { get; init; } = 8 << 20;

    /// <summary>The data that one statement may carry to the lake, in characters.</summary>
    public int TextPerStatement { get; init; } = 8_000_000;

    /// <summary>
    /// Up to this many text files get a view each, and so may differ in dialect and column order at no further cost.
    /// </summary>
    public int SeparateTextFiles { get; init; } = 8;

    /// <summary>Spark never splits a file of up to this size between tasks.</summary>
    public long UnsplitBytes { get; init; } = 4 << 20;
}
