namespace MultiFit.IO.Writing;

/// <summary>Which of a scan's tested tables are written.</summary>
internal enum KeptTables
{
    All,

    /// <summary>Those whose adjusted p is below alpha, within their own sample.</summary>
    Significant,

    None,
}
