namespace MultiFit.InProcess;

/// <summary>
/// One bit a row, from a word of an array on: row 70 is bit 6 of word 1. It is padded to a whole number of the widest vectors, so
/// no loop has a remainder.
/// </summary>
internal readonly record struct BitPlane(ulong[] Array, int Offset)
{
    public const int WordsPerVector = 8;

    public static int Words(int rows) => (int)(((long)rows + 63) >> 6);

    /// <summary>A row's bit within its word.</summary>
    public static ulong BitOf(int row) => 1UL << (row & 63);

    public static int PaddedWords(int rows) => (Words(rows) + WordsPerVector - 1) & -WordsPerVector;

    /// <summary>The plane from a row on, which must be the first of a word.</summary>
    public BitPlane From(int row) => new(Array, Offset + (row / 64));

    public Span<ulong> Span(int words) => Array.AsSpan(Offset, words);
}
