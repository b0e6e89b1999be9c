using System.Runtime.CompilerServices;

namespace MultiFit.Partitions;

/// <summary>
/// Numbers the doubles other than NaN in their order, with −0 as 0. A double's bits rise with its size whatever its sign, so a
/// negative one has them all flipped and any other only its sign: −1 (0xBFF0…0) becomes 0x400F…F, 0 becomes 0x8000…0, and 1
/// (0x3FF0…0) 0xBFF0…0.
/// </summary>
internal static class OrderedBits
{
    private const ulong Sign = 1UL << 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(double value)
    {
        // Adding 0 turns −0 into 0.
        long bits = BitConverter.DoubleToInt64Bits(value + 0.0);
        ulong allIfNegative = (ulong)(bits >> 63);
        return (ulong)bits ^ (allIfNegative | Sign);
    }

    public static double ToDouble(ulong ordered)
    {
        ulong bits = ordered >= Sign ? ordered ^ Sign : ~ordered;
        return BitConverter.UInt64BitsToDouble(bits) + 0.0;
    }
}
