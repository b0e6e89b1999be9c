using System.Runtime.CompilerServices;
using MultiFit.Runtime;

namespace MultiFit.Statistics;

/// <summary>
/// The 2×2 tables of every pattern in some cells, by one Walsh–Hadamard transform. A cell's index is its paths side by side, a
/// bit for each half. With two bits of x and then one of y, cell 0b101 holds the rows in HL of x and H of y, and <c>Of(0b110,
/// 0b001)</c> sets x's middle quarters (LH and HL, where one of its two bits is set) against y's upper half.
/// </summary>
internal readonly struct ParityTables
{
    // For each set of bits, the rows that have an even number of them less those that have an odd number.
    private readonly long[] balances;

    /// <summary>Takes over <paramref name="cells"/>, whose length is a power of two.</summary>
    [MethodImpl(Hot.Loop)]
    public ParityTables(long[] cells)
    {
        for (int bit = 1; bit < cells.Length; bit *= 2)
        {
            for (int start = 0; start < cells.Length; start += 2 * bit)
            {
                for (int low = start; low < start + bit; low++)
                    (cells[low], cells[low + bit]) = (cells[low] + cells[low + bit], cells[low] - cells[low + bit]);
            }
        }

        balances = cells;
    }

    /// <summary>
    /// A row is high in X if its cell has an odd number of <paramref name="xBits"/>; Y likewise, with other bits.
    /// </summary>
    public TableCounts Of(int xBits, int yBits)
    {
        long all = balances[0], x = balances[xBits], y = balances[yBits], both = balances[xBits | yBits];
        return new TableCounts(
            (all + x + y + both) / 4, (all + x - y - both) / 4, (all - x + y - both) / 4, (all - x - y + both) / 4);
    }
}
