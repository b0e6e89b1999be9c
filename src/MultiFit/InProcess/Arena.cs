using MultiFit.Runtime;

namespace MultiFit.InProcess;

/// <summary>
/// Hands out uncleared stretches of a few large arrays, which cost far less to touch and to collect than many small ones.
/// </summary>
internal sealed class Arena<T>(long expectedLength)
    where T : unmanaged
{
    private const int LongestShared = 1 << 22;

    private readonly Lock gate = new();
    private T[] array = [];
    private int used;

    public ArraySegment<T> Take(int length)
    {
        if (length > LongestShared / 4)
            return LargeArray.Uninitialized<T>(length);
        lock (gate)
        {
            if (array.Length - used < length)
                (array, used) = (LargeArray.Uninitialized<T>((int)Math.Clamp(expectedLength, length, LongestShared)), 0);
            used += length;
            return new ArraySegment<T>(array, used - length, length);
        }
    }
}
