namespace MultiFit.Tables.Requests;

/// <summary>
/// The columns whose pairs are wanted: lists of names and patterns, or none for all; and one that every pair has.
/// </summary>
internal sealed record PairsRequest(IReadOnlyList<string> Columns, string? Target);
