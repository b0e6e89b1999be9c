using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MultiFit.Runtime;

namespace MultiFit.Tables.Blocks;

/// <summary>
/// The codes of numbers that serve as labels, each worked out once. Every row is looked up, so a small table of the latest
/// numbers stands in front of the dictionary. Numbers are told apart by their bits.
/// </summary>
internal sealed class CodesByValue(Func<double, int> workOut)
{
    private const int SlotBits = 12;

    private readonly Dictionary<long, int> all = [];

    // A code is stored plus one, so that 0 is an empty slot.
    private readonly Slot[] latest = new Slot[1 << SlotBits];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        ref Slot slot = ref latest[SlotOf(bits)];
        if (slot.Bits != bits || slot.CodePlusOne == 0)
            slot = new Slot(bits, Find(bits, value) + 1);
        return slot.CodePlusOne - 1;
    }

    /// <summary>Writes each value's code, or −1 where it is missing.</summary>
    [MethodImpl(Hot.VectorLoop)]
    public void WriteAll(ReadOnlySpan<double> values, Span<int> codes)
    {
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(values);
        for (int row = 0; row < values.Length; row++)
        {
            codes[row] = double.IsNaN(values[row]) ? -1 : Of(values[row]);
            int length = Stretches.Length(bits, row);
            if (length == 1)
                continue;
            codes.Slice(row, length).Fill(codes[row]);
            row += length - 1;
        }
    }

    // Whole numbers differ only in their upper bits. Folding those down lets the product mix them into the slot's.
    private static int SlotOf(long bits) => (int)(((ulong)(bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15) >> (64 - SlotBits));

    private int Find(long bits, double value) => all.TryGetValue(bits, out int code) ? code : all[bits] = workOut(value);

    private readonly record struct Slot(long Bits, int CodePlusOne);
}
