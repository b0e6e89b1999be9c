namespace MultiFit.InProcess;

/// <summary>Hands out empty bit planes from a few large arrays, which cost far less to touch and to collect than many small ones.</summary>
internal sealed class PlaneStore(long wordsPerArray)
{
    private const int MostWordsPerArray = 1 << 23;

    private readonly Lock gate = new();
    private ulong[] array = [];
    private int used;

    public BitPlane NewPlane(int rows)
    {
        int words = BitPlane.PaddedWords(rows);
        BitPlane plane;
        lock (gate)
        {
            if (array.Length - used < words)
                (array, used) = (LargeArray.Uninitialized<ulong>(Math.Max(words, (int)Math.Min(wordsPerArray, MostWordsPerArray))), 0);
            plane = new BitPlane(array, used);
            used += words;
        }

        plane.Span(words).Clear();
        return plane;
    }
}
