using CsCheck;

namespace MultiFit.Tests;

/// <summary>A seeded table with the awkward kinds of column, some of which depend on each other.</summary>
internal sealed record RandomData(int Seed, int Rows, int XColumns, int YColumns, PartitionRule Partition, int Exhaustive)
{
    private const int Kinds = 9;

    private static readonly Gen<int> Sizes = Gen.OneOf(Gen.Int[20, 70], Gen.Int[60, 700], Gen.Int[500, 3000]);

    public static Gen<RandomData> Any { get; } = Gen.Select(
        Gen.Int[0, int.MaxValue], Sizes, Gen.Int[1, 3], Gen.Int[1, 2], Gen.Enum<PartitionRule>(), Gen.Int[0, 3],
        (seed, rows, x, y, partition, exhaustive) => new RandomData(seed, rows, x, y, partition, exhaustive));

    public ScanOptions Options => new() { Partition = Partition, ExhaustiveResolution = Exhaustive, MaxResolution = 5 };

    public static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public static double[] Fill(int rows, Func<int, double> value) => [.. Enumerable.Range(0, rows).Select(value)];

    public static int[] CompleteRows(double[][] columns) =>
        [.. Enumerable.Range(0, columns[0].Length).Where(row => columns.All(column => !double.IsNaN(column[row])))];

    /// <summary>X, then Y.</summary>
    public double[][] Columns()
    {
        var random = new Random(Seed);
        double[] shared = Fill(Rows, _ => Normal(random));
        return [.. Enumerable.Range(0, XColumns + YColumns).Select(_ =>
        {
            int kind = random.Next(Partition == PartitionRule.Range ? Kinds - 1 : Kinds);
            double weight = random.Next(3), gaps = random.Next(3) == 0 ? 0.05 : 0;
            double Value(int row) => Shape(kind, (weight * shared[row]) + Normal(random));
            return Fill(Rows, row => random.NextDouble() < gaps ? double.NaN : Value(row));
        })];
    }

    public ScanResult Scan(double[][] columns, int? threads = null) =>
        Independence.Scan(Named(columns)[..XColumns], Named(columns)[XColumns..], Options with { Threads = threads });

    public static Column[] Named(double[][] columns) => [.. columns.Select((values, i) => new Column($"c{i}", values))];

    private static double Shape(int kind, double z) => kind switch
    {
        0 or 1 => z,
        2 => Math.Round(z),
        3 => z < 1 ? (z < 0 ? -0.0 : 0.0) : z,
        4 => Math.Exp(20 * z),
        5 => 1e15 + Math.Round(100 * z),
        6 => z > 1.5 ? 1 : 0,
        7 => Math.Round(3 * z) * double.Epsilon,
        _ => z < -0.3 ? double.NegativeInfinity : z > 1 ? double.PositiveInfinity : z,
    };
}
