namespace MultiFit.Model;

/// <summary>How a scan's rows were chosen from its inputs. A condition that selects some of them must repeat it.</summary>
/// <param name="Filter">The --where condition.</param>
/// <param name="ByFile">Whether each file is a sample.</param>
/// <param name="PartsOfKey">Where columns name the samples: each one's name, and its value in the sample of a key.</param>
internal readonly record struct RowScope(
    string? Filter, bool ByFile, Func<string?, IEnumerable<(string Column, string? Value)>>? PartsOfKey);
