namespace MultiFit.Statistics;

/// <summary>
/// The ways to deal the samples' groups out again, each block keeping the groups that it has: all of them if they are few, or
/// else the observed one and seeded draws. Each is made from its number alone, so threads can share them out.
/// </summary>
internal sealed class Relabellings
{
    public const int Most = 100_000;

    private const long Seed = 12;

    private readonly int[] observed;
    private readonly Block[] blocks;

    /// <param name="groupOf">Each sample's group, counted from 0 with no gaps.</param>
    /// <param name="blockOf">Each sample's block; all alike if there are none.</param>
    public Relabellings(int[] groupOf, int[] blockOf)
    {
        observed = groupOf;
        Groups = groupOf.Max() + 1;
        blocks = [.. Enumerable.Range(0, groupOf.Length).GroupBy(sample => blockOf[sample]).Select(block => BlockOf([.. block]))];
        double logWays = blocks.Sum(block => block.LogWays);
        AreAll = logWays < Math.Log(Most + 0.5);
        Count = AreAll ? WholeNumber(logWays) : Most;
        SmallestP = AreAll
            ? (double)WholeNumber(LogMirrorImages()) / Count
            : Math.Max(1.0 / Most, Math.Exp(LogMirrorImages() - logWays));
    }

    public int Groups { get; }

    public int Count { get; }

    /// <summary>Whether these are all that there are, and not draws.</summary>
    public bool AreAll { get; }

    /// <summary>The p-value of groups that differ as plainly as they can.</summary>
    public double SmallestP { get; }

    public ReadOnlySpan<int> Observed => observed;

    /// <summary>Writes each sample's group in the relabelling of this number, which is below <see cref="Count"/>.</summary>
    public void Write(int number, Span<int> groupOf)
    {
        observed.CopyTo(groupOf);
        if (AreAll)
            WriteNumbered(number, groupOf);
        else if (number > 0)
            Shuffle(new SeededRandom(SeededRandom.Branch(Seed, number)), groupOf);
    }

    private static int WholeNumber(double log) => (int)Math.Round(Math.Exp(log));

    private static double LogFactorial(int count) => Enumerable.Range(1, count).Sum(factor => Math.Log(factor));

    // The arrangements of a block are numbered as a dictionary would list them. Of those that remain, the share that start
    // with a group is that group's share of the labels still to deal.
    private static void Arrange(Block block, long number, long ways, Span<int> groupOf)
    {
        int[] left = [.. block.Sizes];
        for (int place = 0; place < block.Samples.Length; place++)
        {
            for (int group = 0; ; group++)
            {
                long startingSo = ways * left[group] / (block.Samples.Length - place);
                if (number < startingSo)
                {
                    (groupOf[block.Samples[place]], ways) = (group, startingSo);
                    left[group]--;
                    break;
                }

                number -= startingSo;
            }
        }
    }

    // The number has a digit for each block, whose base is that block's count of arrangements.
    private void WriteNumbered(int number, Span<int> groupOf)
    {
        foreach (Block block in blocks)
        {
            int ways = WholeNumber(block.LogWays);
            (number, int digit) = Math.DivRem(number, ways);
            Arrange(block, digit, ways, groupOf);
        }
    }

    private void Shuffle(SeededRandom random, Span<int> groupOf)
    {
        foreach (Block block in blocks)
        {
            for (int last = block.Samples.Length - 1; last > 0; last--)
            {
                (int one, int other) = (block.Samples[last], block.Samples[random.Below(last + 1)]);
                (groupOf[one], groupOf[other]) = (groupOf[other], groupOf[one]);
            }
        }
    }

    private Block BlockOf(int[] samples)
    {
        int[] sizes = new int[Groups];
        foreach (int sample in samples)
            sizes[observed[sample]]++;
        return new(samples, sizes, LogFactorial(samples.Length) - sizes.Sum(LogFactorial));
    }

    // Two groups of the same size in every block can swap names, which changes no statistic. So with 3 against 3, two of the
    // twenty relabellings are always as extreme as the observed one.
    private double LogMirrorImages() => Enumerable.Range(0, Groups)
        .GroupBy(group => string.Join(',', blocks.Select(block => block.Sizes[group])))
        .Sum(alike => LogFactorial(alike.Count()));

    private sealed record Block(int[] Samples, int[] Sizes, double LogWays);
}
