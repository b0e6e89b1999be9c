using MultiFit.Spark.Sessions;

namespace MultiFit.Commands.Clusters;

/// <summary>
/// A small simulated table that is hard on one part of the SQL, and the options to scan it with. Null is a gap.
/// </summary>
internal sealed record SelfTestTable(string Name, int XColumns, ScanOptions Options, double?[][] Rows, string?[]? Keys = null)
{
    private const string Gap = "-";

    public int Columns => Rows[0].Length;

    public static IEnumerable<SelfTestTable> All()
    {
        var random = new Random(1);
        double Tenths(int range) => random.Next(-range, range + 1) / 10.0;
        double?[][] Make(int rows, Func<double, double?[]> row) => [.. Enumerable.Range(0, rows).Select(_ => row(Tenths(30)))];
        double Sum(double a, double b) => Math.Round(a + b, 1);
        bool OneIn(int chances) => random.Next(chances) == 0;
        double EitherZero() => OneIn(2) ? -0.0 : 0.0;

        yield return new("ties", 2, new() { MaxResolution = 2 }, Make(400, z =>
            [Math.Round(z), z < 1 ? EitherZero() : z, Math.Round((z + Tenths(30)) / 2), OneIn(10) ? 1 : 0]));

        double? Missing() => OneIn(2) ? null : double.NaN;
        yield return new("gaps", 1, new() { MaxResolution = 2, Partition = PartitionRule.Range }, Make(300, z =>
            [OneIn(12) ? Missing() : z, OneIn(12) ? Missing() : Sum(Math.Abs(z), Tenths(10))]));

        double[] extremes =
        [
            double.NegativeInfinity, double.MinValue, -1e-300, 0, double.Epsilon, 0.1, Math.BitIncrement(0.1), 1e23,
            double.PositiveInfinity,
        ];
        var byEcdf = new ScanOptions { ExhaustiveResolution = 2, MaxResolution = 2, Partition = PartitionRule.Ecdf };
        yield return new("infinities", 1, byEcdf, Make(300, z =>
            [extremes[(int)((z + 3) * 1.4)], extremes[random.Next(extremes.Length)]]));

        // They finish at different resolutions, and one is too small to test.
        (string? Key, int Rows)[] samples = [("it's ${x}; `é`,\\", 300), ("001", 100), ("1", 60), ("", 3), (null, 40)];
        string?[] keys = [.. samples.SelectMany(sample => Enumerable.Repeat(sample.Key, sample.Rows))];
        yield return new("samples", 1, new() { MaxResolution = 3 }, Make(keys.Length, z => [z, Sum(z, Tenths(10))]), keys);

        // More bits than one word holds, and more columns on each side than one tile.
        double? WideCell(int column, double z) => column is 0 or 26 or 32 ? Math.Round(3 * z) : random.Next(10);
        yield return new("wide", 27, new() { MaxResolution = 1 }, Make(100, z =>
            [.. Enumerable.Range(0, 33).Select(column => WideCell(column, z))]));

        // With no threshold, the two strongest tables are followed for as long as there are rows.
        var downwards = new ScanOptions { Top = 2, Threshold = 1, MaxResolution = 9, MinTable = 1, MinRow = 0, MinColumn = 0 };
        double?[][] diagonal = [.. Enumerable.Range(0, 1500).Select(i => new double?[] { i, i + random.Next(1000) })];
        yield return new("deep", 1, downwards, diagonal);
    }

    public static string NameOf(int column) => $"a{column}";

    public Column ColumnOf(int column) => new(NameOf(column), Rows.Select(row => row[column] ?? double.NaN).ToArray());

    /// <summary>A query that holds the rows, and a cohort's keys in a last column.</summary>
    public string Query()
    {
        string Cell(int column) => $"nullif({Sql.Field(column)}, '{Gap}')";
        string Key(int row) => Keys is null ? "" : $",{(Keys[row] is { } key ? Sql.Hex(key) : Gap)}";
        string Number(double? value) => value is { } number ? Sql.Digits(number) : Gap;
        IEnumerable<string> columns = Enumerable.Range(0, Columns).Select(i => $"CAST({Cell(i)} AS DOUBLE) AS {NameOf(i)}");
        return Sql.Rows(
            Keys is null ? columns : columns.Append($"decode(unhex({Cell(Columns)}), 'UTF-8') AS {NameOf(Columns)}"),
            Rows.Select((row, i) => string.Join(',', row.Select(Number)) + Key(i)));
    }
}
