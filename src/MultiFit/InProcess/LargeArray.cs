namespace MultiFit.InProcess;

/// <summary>Allocates the arrays that have one element a row.</summary>
internal static class LargeArray
{
    public static T[] Uninitialized<T>(int length)
        where T : unmanaged => GC.AllocateUninitializedArray<T>(length);
}
