namespace MultiFit.Statistics;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood 2014), and the distributions that we draw from. It is ours because System.Random
/// may change between releases of .NET. Starting one costs nothing, so each row has its own, and no row depends on which
/// thread made the one before.
/// </summary>
internal struct SeededRandom(long seed)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private const ulong StreamStep = 0xD1B54A32D192ED03;

    private ulong state = (ulong)seed;
    private double spareNormal = double.NaN;

    /// <summary>The seed of one of the unrelated streams that branch from <paramref name="seed"/>.</summary>
    public static long Branch(long seed, long stream) => (long)Mix(Mix((ulong)seed + GoldenGamma) + ((ulong)stream * StreamStep));

    public ulong NextBits() => Mix(state += GoldenGamma);

    /// <summary>Uniform on (0, 1), never either end.</summary>
    public double Uniform() => ((long)(NextBits() >> 12) + 0.5) / (1L << 52);

    /// <summary>Uniform on 0 … count − 1.</summary>
    public int Below(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    public bool Chance(double probability) => Uniform() < probability;

    public double Sign() => (long)NextBits() < 0 ? -1 : 1;

    /// <summary>N(0, 1), by Marsaglia's polar method.</summary>
    public double Normal()
    {
        double spare = spareNormal;
        spareNormal = double.NaN;
        if (!double.IsNaN(spare))
            return spare;

        while (true)
        {
            double u = (2 * Uniform()) - 1, v = (2 * Uniform()) - 1, square = (u * u) + (v * v);
            if (square >= 1)
                continue;
            double factor = Math.Sqrt(-2 * Math.Log(square) / square);
            spareNormal = v * factor;
            return u * factor;
        }
    }

    /// <summary>Beta(a, b), by Jöhnk's method, which is quick when both are below 1.</summary>
    public double Beta(double a, double b)
    {
        while (true)
        {
            double u = Math.Pow(Uniform(), 1 / a), v = Math.Pow(Uniform(), 1 / b);
            if (u + v <= 1)
                return u / (u + v);
        }
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
