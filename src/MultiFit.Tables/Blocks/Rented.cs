using System.Buffers;

namespace MultiFit.Tables.Blocks;

/// <summary>A scratch array from the shared pool, with arbitrary contents. It may be longer than asked.</summary>
internal sealed class Rented<T>(int length) : IDisposable
{
    public T[] Array { get; private set; } = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => Array.AsSpan(0, length);

    /// <summary>
    /// An array for at least <paramref name="needed"/> items, of which the first <paramref name="kept"/> stay as they were.
    /// </summary>
    public Span<T> Resize(int needed, int kept = 0)
    {
        if (needed > Array.Length)
        {
            T[] larger = ArrayPool<T>.Shared.Rent(needed);
            Array.AsSpan(0, kept).CopyTo(larger);
            Dispose();
            Array = larger;
        }

        length = needed;
        return Span;
    }

    public void Dispose()
    {
        ArrayPool<T>.Shared.Return(Array);
        Array = [];
    }
}
