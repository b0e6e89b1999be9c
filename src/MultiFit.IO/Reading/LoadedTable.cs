using MultiFit.Engine;

namespace MultiFit.IO.Reading;

/// <summary>The rows that a request asks for, in memory.</summary>
/// <param name="Columns">The X and Y columns.</param>
/// <param name="Values">
/// Their values, X first. NaN is missing. Rows that fail --where are left out, and incomplete ones are not.
/// </param>
/// <param name="Samples">Each row's sample, in a cohort.</param>
/// <param name="Warnings">What the user should know about the reading.</param>
internal sealed record LoadedTable(
    ScanColumns Columns,
    ReadOnlyMemory<double>[] Values,
    SampleAssignment? Samples,
    IReadOnlyList<string> Warnings);
