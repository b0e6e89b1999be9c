using MultiFit.Engine;
using MultiFit.Folds;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Ordering;

/// <summary>
/// Deals each column's values into buckets by arithmetic. With q = 1/(1 + |v − centre|·scale), a value's bucket is ⌊q·B/2⌋
/// below the centre and ⌊(2 − q)·B/2⌋ from it on: 0 for −∞, B/2 for the centre, B for +∞. Missing values go to B + 1.
/// Every step keeps order however it rounds, so a result rests only on each bucket's count, and never on its edges.
/// </summary>
internal sealed class Buckets(RowsView rows, int count, IReadOnlyList<BucketScale> scales)
{
    private const int UsualCount = 16_384;
    private const int FewestRowsPerBucket = 16;
    private const int MostRowsPerBucket = 1_000_000;
    private const int MostCounts = 250_000;

    // Code that Spark runs for each row must stay under 8 KB, or the JVM does not compile it.
    private const int MostColumnsSpelledOut = 10, MostRangesSpelledOut = 32;

    /// <summary>The slots that a column takes: one a bucket.</summary>
    public int Slots => rows.HasGaps ? Missing + 1 : Missing;

    public int Missing => count + 1;

    /// <summary>B: enough that a task can sort a bucket, and few enough that the counts stay small for any table.</summary>
    public static int CountFor(IReadOnlyList<SampleCensus> samples, int columns)
    {
        long n = samples.Max(sample => sample.Complete);
        long wanted = Math.Max(UsualCount, n / MostRowsPerBucket);
        long most = Math.Min(n / FewestRowsPerBucket, MostCounts / ((long)samples.Count * columns));
        return (int)Math.Max(1, Math.Min(wanted, most));
    }

    /// <summary>Queries that end in slotted(s, slot), with a row for each value. A slot is column · Slots + bucket.</summary>
    public string SlottedByColumn()
    {
        if (rows.Columns > MostColumnsSpelledOut)
        {
            return $"""
                {Stacked(rows.Name, [.. Enumerable.Range(0, rows.Columns)])},
                  slotted AS (SELECT s, d * {Slots} + {Of("v", "centre", "scale")} AS slot FROM stacked)
                """;
        }

        string Slot(int d) => $"{d * Slots} + {Of($"v{d}", Sql.Real(scales[d].Centre), Sql.Real(scales[d].Scale))}";
        return $"""
              slotted AS (SELECT s, explode(array(
                {Sql.Each(rows.Columns, Slot, ",\n    ")})) AS slot FROM {rows.Name})
            """;
    }

    /// <summary>Queries that end in slotted(v, slot). A slot is (sample · columns + column) · Slots + bucket.</summary>
    /// <remarks>They hold every value of the <paramref name="wanted"/> slots, and others.</remarks>
    public string SlottedBySampleAndColumn(int[] wanted)
    {
        int[] columns = [.. wanted.Select(each => each / Slots % rows.Columns).Distinct().Order()];
        string from = Near(wanted) is { } near
            ? $"{rows.Name} WHERE {near}"
            : rows.Of(wanted.Select(each => each / Slots / rows.Columns));

        // The coalesce tells Spark that a slot is never null, or a join on it would get a filter with all of this inlined.
        string slot = $"coalesce(CAST(s * {rows.Columns} + d AS BIGINT) * {Slots} + {Of("v", "centre", "scale")}, 0)";
        return $"""
            {Stacked(from, columns)},
              slotted AS (SELECT v, {slot} AS slot FROM stacked)
            """;
    }

    private static string ByColumn(int[] columns, Func<int, string> value) =>
        $"CASE d {string.Join(' ', columns.Select(d => $"WHEN {d} THEN {value(d)}"))} END";

    // A condition that drops most rows before they are stacked, where the slots are few. A distance from the middle is tested in
    // half the time of two limits, since the processor can foresee the outcome.
    private string? Near(int[] slots)
    {
        if (rows.Samples.Count > 1 || slots.Length > MostRangesSpelledOut)
            return null;
        List<string> conditions = [];
        foreach ((int column, int bucket) in slots.Select(slot => Math.DivRem(slot, Slots)))
        {
            // A bucket more on each side, since Spark may round otherwise than we do.
            var bucketing = new Bucketing(scales[column], count);
            double low = bucketing.EdgeOf(bucket - 1), high = bucketing.EdgeOf(bucket + 2), middle = (low / 2) + (high / 2);
            if (!double.IsFinite(middle))
                return null;
            conditions.Add($"abs(v{column} - {Sql.Real(middle)}) <= {Sql.Real(Math.Max(high - middle, middle - low))}");
        }

        return Sql.AnyOf([.. conditions]);
    }

    private string Of(string value, string centre, string scale)
    {
        string q = $"1 / (1 + abs({value} - {centre}) * {scale})";

        // With a CASE, the processor would guess wrong for every other value.
        string folded = $"(1 + sign({value} - {centre}) * (1 - {q}))";
        string bucket = $"coalesce(CAST(floor({folded} * {Sql.Real(count / 2.0)}) AS INT), 0)";
        return rows.HasGaps ? $"CASE WHEN {RowsView.IsMissing(value)} THEN {Missing} ELSE {bucket} END" : bucket;
    }

    // A row for each value v of each column d, so that the arithmetic is written once.
    private string Stacked(string from, int[] columns)
    {
        string Constant(Func<BucketScale, double> part) => columns.Length <= MostColumnsSpelledOut
            ? ByColumn(columns, d => Sql.Real(part(scales[d])))
            : $"element_at({Sql.Array("DOUBLE", scales.Select(part).Select(Sql.Digits))}, d + 1)";
        return $"""
              repeated AS (SELECT *, explode({Sql.Array("INT", columns.Select(d => Sql.Digits(d)))}) AS d FROM {from}),
              stacked AS (SELECT s, d, {ByColumn(columns, d => $"v{d}")} AS v,
                {Constant(scale => scale.Centre)} AS centre,
                {Constant(scale => scale.Scale)} AS scale
                FROM repeated)
            """;
    }
}
