using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MultiFit.Runtime;

namespace MultiFit.InProcess;

/// <summary>
/// Sorts a sample of a column, in which no value is missing. The framework's sort does not come compiled for doubles, and would
/// run unoptimized through most of a scan.
/// </summary>
internal static class SmallSort
{
    private const int FewEnoughToRank = 128;

    public static void Sort(Span<double> values)
    {
        if (values.Length <= FewEnoughToRank)
            ByRanks(values);
        else
            ByShell(values);
    }

    // Comparing every value with every other is more work than sorting, but has no branch for the processor to guess wrong.
    [MethodImpl(Hot.VectorLoop)]
    private static void ByRanks(Span<double> values)
    {
        Span<double> unsorted = stackalloc double[(values.Length + Vector<double>.Count - 1) & -Vector<double>.Count];
        unsorted.Fill(double.PositiveInfinity);
        values.CopyTo(unsorted);
        values.Fill(double.NaN);
        foreach (double value in unsorted[..values.Length])
        {
            // A true comparison is −1.
            Vector<long> below = default;
            foreach (Vector<double> some in MemoryMarshal.Cast<double, Vector<double>>(unsorted))
                below -= Vector.LessThan(some, new Vector<double>(value));
            values[(int)Vector.Sum(below)] = value;
        }

        // Equal values have all gone to the first of their places.
        for (int place = 1; place < values.Length; place++)
        {
            if (double.IsNaN(values[place]))
                values[place] = values[place - 1];
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void ByShell(Span<double> values)
    {
        for (int gap = values.Length; gap > 1;)
        {
            gap = (gap / 3) | 1;
            for (int i = gap; i < values.Length; i++)
            {
                double value = values[i];
                int place = i;
                for (; place >= gap && values[place - gap] > value; place -= gap)
                    values[place] = values[place - gap];
                values[place] = value;
            }
        }
    }
}
