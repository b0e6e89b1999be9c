namespace MultiFit.Engine;

/// <summary>
/// The samples of rows in memory: distinct keys in any order (null for the rows with none), and each row's place among them.
/// </summary>
internal sealed record SampleAssignment(IReadOnlyList<string?> Keys, ReadOnlyMemory<int> KeyOfRow);
