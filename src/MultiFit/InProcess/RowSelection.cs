using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using MultiFit.Runtime;

namespace MultiFit.InProcess;

/// <summary>
/// Some of the rows of a block. It packs their bits out of any plane, so that later work is on those rows alone:
/// <code>
/// plane   h g f e d c b a
/// mask    1 0 0 1 1 0 1 0
/// packed  0 0 0 0 h e d b
/// </code>
/// </summary>
internal sealed class RowSelection(CountingPath path)
{
    private const int Rounds = 6;

    private readonly bool hasExtract = path >= CountingPath.Vector256 && Bmi2.X64.IsSupported;
    private ulong[] masks = [];
    private ulong[] moves = [];
    private int words;

    private interface IExtractor
    {
        static abstract ulong Extract(ulong bits, ulong mask, ulong[] moves, int word);
    }

    /// <summary>Selects the rows whose bit is set. The mask must not change while planes are packed.</summary>
    public void Select(ulong[] mask, int maskWords)
    {
        (masks, words) = (mask, maskWords);
        if (!hasExtract)
            PlanMoves();
    }

    /// <summary>
    /// Fills <paramref name="packed"/>, which must be longer than the selected bits, with them. The rest of it is left undefined.
    /// </summary>
    public void Pack(BitPlane plane, Span<ulong> packed)
    {
        if (hasExtract)
            Pack<ByInstruction>(plane.Span(words), packed);
        else
            Pack<ByShifts>(plane.Span(words), packed);
    }

    [MethodImpl(Hot.VectorLoop)]
    private void Pack<TExtractor>(ReadOnlySpan<ulong> plane, Span<ulong> packed)
        where TExtractor : IExtractor
    {
        ReadOnlySpan<ulong> selected = masks.AsSpan(0, plane.Length);
        ulong[] planned = moves;
        ulong pending = 0;
        int written = 0;
        for (int word = 0; word < plane.Length; word++)
        {
            ulong mask = selected[word], bits = TExtractor.Extract(plane[word], mask, planned, word);
            int after = written + BitOperations.PopCount(mask), used = written & 63;
            pending |= bits << used;
            packed[written >> 6] = pending;

            // Whether a word fills is a coin toss, so this is arithmetic and not a branch: all ones if it did not, else 0.
            ulong stillFilling = (ulong)((after >> 6) - (written >> 6)) - 1;

            // What did not fit: with 60 bits used, all but the lowest 4. It takes two shifts, as a shift by 64 would do nothing.
            ulong overflow = (bits >> 1) >> (63 - used);
            pending = (pending & stillFilling) | overflow;
            written = after;
        }

        packed[written >> 6] = pending;
    }

    // Each selected bit moves right by the unselected bits below it. Round k moves those whose distance has bit k set: above, h
    // moves by 4 in round 2, e and d by 2 in round 1, and b by 1 in round 0.
    private void PlanMoves()
    {
        if (moves.Length < Rounds * words)
            moves = new ulong[Rounds * words];
        for (int word = 0; word < words; word++)
        {
            ulong places = masks[word], gaps = ~places << 1;
            for (int round = 0; round < Rounds; round++)
            {
                ulong oddGaps = gaps;
                for (int reach = 1; reach < 64; reach *= 2)
                    oddGaps ^= oddGaps << reach;
                ulong moving = moves[(Rounds * word) + round] = oddGaps & places;
                places = (places & ~moving) | (moving >> (1 << round));
                gaps &= ~oddGaps;
            }
        }
    }

    private readonly struct ByInstruction : IExtractor
    {
        public static ulong Extract(ulong bits, ulong mask, ulong[] moves, int word) => Bmi2.X64.ParallelBitExtract(bits, mask);
    }

    private readonly struct ByShifts : IExtractor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Extract(ulong bits, ulong mask, ulong[] moves, int word)
        {
            bits &= mask;
            for (int round = 0; round < Rounds; round++)
            {
                ulong moving = bits & moves[(Rounds * word) + round];
                bits = (bits ^ moving) | (moving >> (1 << round));
            }

            return bits;
        }
    }
}
