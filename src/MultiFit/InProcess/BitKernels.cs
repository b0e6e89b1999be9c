using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MultiFit.Runtime;

namespace MultiFit.InProcess;

/// <summary>The instructions that counting uses. All give equal counts.</summary>
internal enum CountingPath
{
    Scalar,
    Vector128,
    Vector256,
    Vector512,
}

/// <summary>Population counts of bit planes, at each vector width.</summary>
internal static class BitKernels
{
    // Byte k of the two, from the lowest on, is the number of bits set in k: 0, 1, 1, 2, 1, 2, 2, 3 and so on.
    private const ulong BitsOf0To7 = 0x0302020102010100, BitsOf8To15 = 0x0403030203020201;

    // A byte counts at most 8 a step, and must stay below 256.
    private const int StepsPerSum = 31;

    private interface ILanes<TVector>
        where TVector : struct
    {
        static abstract int Words { get; }

        /// <summary>Adds to each byte the set bits in that byte of a AND b, by looking each half up in a table.</summary>
        static abstract TVector AddBits(TVector sums, ref readonly ulong a, ref readonly ulong b, nuint word);

        static abstract int Sum(TVector bytes);
    }

    public static CountingPath Widest { get; } =
        Vector512.IsHardwareAccelerated && Avx512BW.IsSupported ? CountingPath.Vector512
        : Avx2.IsSupported ? CountingPath.Vector256
        : Vector128.IsHardwareAccelerated ? CountingPath.Vector128
        : CountingPath.Scalar;

    /// <summary>The bits set in both planes, which are equally long and padded.</summary>
    public static long CountBoth(CountingPath path, ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b) => path switch
    {
        CountingPath.Vector512 => CountBoth<Lanes512, Vector512<byte>>(a, b),
        CountingPath.Vector256 => CountBoth<Lanes256, Vector256<byte>>(a, b),
        CountingPath.Vector128 => CountBoth<Lanes128, Vector128<byte>>(a, b),
        _ => CountBothByWord(a, b),
    };

    /// <summary>Writes a AND b, or a AND NOT b. The planes are equally long and padded.</summary>
    [MethodImpl(Hot.VectorLoop)]
    public static void And(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b, bool invert, Span<ulong> result)
    {
        var flip = Vector256.Create(invert ? ulong.MaxValue : 0);
        ref readonly ulong firstOfA = ref a[0], firstOfB = ref b[0];
        ref ulong first = ref result[0];
        for (nuint word = 0; word < (nuint)result.Length; word += (nuint)Vector256<ulong>.Count)
        {
            Vector256<ulong> ofB = Vector256.LoadUnsafe(in firstOfB, word) ^ flip;
            (Vector256.LoadUnsafe(in firstOfA, word) & ofB).StoreUnsafe(ref first, word);
        }
    }

    private static long CountBothByWord(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        long count = 0;
        for (int word = 0; word < a.Length; word++)
            count += BitOperations.PopCount(a[word] & b[word]);
        return count;
    }

    [MethodImpl(Hot.VectorLoop)]
    private static long CountBoth<TLanes, TVector>(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
        where TLanes : ILanes<TVector>
        where TVector : struct
    {
        ref readonly ulong firstOfA = ref a[0], firstOfB = ref b[0];
        long count = 0;
        for (int word = 0; word < a.Length;)
        {
            TVector sums = default;
            for (int stop = Math.Min(a.Length, word + (StepsPerSum * TLanes.Words)); word < stop; word += TLanes.Words)
                sums = TLanes.AddBits(sums, in firstOfA, in firstOfB, (nuint)word);
            count += TLanes.Sum(sums);
        }

        return count;
    }

    private readonly struct Lanes512 : ILanes<Vector512<byte>>
    {
        public static int Words => 8;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<byte> AddBits(Vector512<byte> sums, ref readonly ulong a, ref readonly ulong b, nuint word)
        {
            Vector512<byte> table = Vector512.Create(Vector128.Create(BitsOf0To7, BitsOf8To15)).AsByte();
            Vector512<byte> half = Vector512.Create((byte)15);
            Vector512<ulong> both = Vector512.LoadUnsafe(in a, word) & Vector512.LoadUnsafe(in b, word);
            return sums + (Avx512BW.Shuffle(table, both.AsByte() & half) + Avx512BW.Shuffle(table, (both >> 4).AsByte() & half));
        }

        public static int Sum(Vector512<byte> bytes) =>
            (int)Vector512.Sum(Avx512BW.SumAbsoluteDifferences(bytes, default).AsInt64());
    }

    private readonly struct Lanes256 : ILanes<Vector256<byte>>
    {
        public static int Words => 4;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<byte> AddBits(Vector256<byte> sums, ref readonly ulong a, ref readonly ulong b, nuint word)
        {
            Vector256<byte> table = Vector256.Create(BitsOf0To7, BitsOf8To15, BitsOf0To7, BitsOf8To15).AsByte();
            Vector256<byte> half = Vector256.Create((byte)15);
            Vector256<ulong> both = Vector256.LoadUnsafe(in a, word) & Vector256.LoadUnsafe(in b, word);
            return sums + (Avx2.Shuffle(table, both.AsByte() & half) + Avx2.Shuffle(table, (both >> 4).AsByte() & half));
        }

        public static int Sum(Vector256<byte> bytes) => (int)Vector256.Sum(Avx2.SumAbsoluteDifferences(bytes, default).AsInt64());
    }

    // Written with portable operations only, as this is also Arm's path.
    private readonly struct Lanes128 : ILanes<Vector128<byte>>
    {
        public static int Words => 2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector128<byte> AddBits(Vector128<byte> sums, ref readonly ulong a, ref readonly ulong b, nuint word)
        {
            Vector128<byte> table = Vector128.Create(BitsOf0To7, BitsOf8To15).AsByte(), half = Vector128.Create((byte)15);
            Vector128<ulong> both = Vector128.LoadUnsafe(in a, word) & Vector128.LoadUnsafe(in b, word);
            Vector128<byte> low = both.AsByte() & half, high = (both >> 4).AsByte() & half;
            return sums + (Vector128.ShuffleNative(table, low) + Vector128.ShuffleNative(table, high));
        }

        public static int Sum(Vector128<byte> bytes) => Vector128.Sum(Vector128.WidenLower(bytes) + Vector128.WidenUpper(bytes));
    }
}
