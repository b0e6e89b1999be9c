using System.Runtime.InteropServices;

namespace MultiFit.Runtime;

/// <summary>
/// Allocates the arrays that grow with the rows or the tables. Touching fresh memory page by page can cost more than the scan
/// does, above all in a virtual machine, so on Linux they are asked to be backed by huge pages.
/// </summary>
internal static partial class LargeArray
{
    private const long HugePage = 2 << 20;
    private const int AdviseHugePages = 14, AdvisePopulate = 23;

    private static bool canAdvise = OperatingSystem.IsLinux();

    public static unsafe T[] Uninitialized<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        if (canAdvise && (long)length * sizeof(T) >= HugePage)
        {
            fixed (T* first = array)
                Advise((long)first, (long)(first + length), AdviseHugePages);
        }

        return array;
    }

    public static T[] Zeroed<T>(int length)
        where T : unmanaged
    {
        T[] array = Uninitialized<T>(length);
        Array.Clear(array);
        return array;
    }

    /// <summary>Has the system supply an array's pages now, not at their first use. Others may use the array meanwhile.</summary>
    public static unsafe void Populate(double[] array)
    {
        if (!canAdvise)
            return;
        fixed (double* first = array)
            Advise((long)first, (long)(first + array.Length), AdvisePopulate);
    }

    // Only a hint: nothing depends on its being taken, or on the array's staying where it is.
    private static void Advise(long start, long stop, int advice)
    {
        (start, stop) = ((start + HugePage - 1) & -HugePage, stop & -HugePage);
        try
        {
            if (stop > start)
                _ = Madvise((nint)start, (nuint)(stop - start), advice);
        }
        catch (TypeLoadException)
        {
            // This system's C library has another name, or lacks the call.
            canAdvise = false;
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nint address, nuint length, int advice);
}
