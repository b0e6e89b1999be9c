using System.Runtime.CompilerServices;

namespace MultiFit.Runtime;

/// <summary>Rows of one sample either stand together by the thousand or hardly at all, and both must be quick.</summary>
internal static class Stretches
{
    /// <summary>How many values from this place on equal the first of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Length<T>(ReadOnlySpan<T> values, int start)
        where T : struct, IEquatable<T>
    {
        if (start + 1 == values.Length || !values[start + 1].Equals(values[start]))
            return 1;
        int length = values[start..].IndexOfAnyExcept(values[start]);
        return length < 0 ? values.Length - start : length;
    }
}
