namespace MultiFit;

/// <summary>The kinds of test. The paper's search has boxes alone, and the broad search all three.</summary>
public enum TestFamily
{
    /// <summary>The table of two columns' halves among the rows of one cuboid.</summary>
    Box,

    /// <summary>The table, over all rows, of alternating bands of X against alternating bands of Y.</summary>
    Pattern,

    /// <summary>A rank correlation of two columns, over all rows.</summary>
    Trend,
}
