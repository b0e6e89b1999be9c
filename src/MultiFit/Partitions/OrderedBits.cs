namespace MultiFit.Partitions;

/// <summary>Numbers the doubles other than NaN in their order, with −0 as 0.</summary>
internal static class OrderedBits
{
    private const ulong Sign = 1UL << 63;

    public static ulong Of(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value + 0.0);
        return (ulong)bits ^ ((ulong)(bits >> 63) | Sign);
    }

    public static double ToDouble(ulong ordered) => BitConverter.UInt64BitsToDouble(ordered >= Sign ? ordered ^ Sign : ~ordered) + 0.0;
}
