using MultiFit.Engine;
using MultiFit.Model;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Values;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Rows;

/// <summary>What the first pass found.</summary>
/// <param name="Samples">The samples, in the order that gives them their numbers.</param>
/// <param name="Numbers">The sample of each label.</param>
/// <param name="WithExtra">The columns in which some row has an e.</param>
/// <param name="HasTotals">Whether some row is labelled as a total.</param>
internal sealed record Census(
    IReadOnlyList<SampleCensus> Samples, Dictionary<string, int> Numbers, HashSet<ValueColumn> WithExtra, bool HasTotals)
{
    /// <summary>One stray of each column that has any.</summary>
    public Dictionary<ValueColumn, string> Strays { get; init; } = [];

    /// <summary>The sum of each column's numbers, in a narrow table of one sample.</summary>
    public double[]? Sums { get; init; }

    /// <summary>How many rows have a value in a column.</summary>
    public long Present(ValueColumn column) => Samples.Sum(sample => sample.Total - sample.Missing[column.Index]);
}

/// <summary>Counts each sample's rows and complete rows, and refuses text that is neither a value nor a missing mark.</summary>
internal static class CensusStatement
{
    private const int Key = 0, Total = 1, Complete = 2, Fault = 3, Totals = 4, FirstExtra = 5;

    // More sums would slow the census by more than they can save.
    private const int MostColumnsSummed = 10;

    public static Census Run(Workspace workspace, string view, ValuesStatement values, CancellationToken cancellation)
    {
        string extras = string.Concat(values.WithExtra.Select(column => $", count({column.E}) AS with_{column.E}"));
        string present = string.Concat(
            values.Columns.Select(column => $",\n  count(CASE WHEN {column.IsComplete} THEN 1 END) AS has_{column.V}"));
        ValueColumn[] guessed = [.. values.Columns.Where(column => column.KeepsStrays)];
        string strays = string.Concat(guessed.Select(column => $",\n  min({column.Stray}) AS first_{column.Stray}"));
        ValueColumn[] summed = values.Keys is null && values.Columns.Count <= MostColumnsSummed ? [.. values.Columns] : [];
        string sums = string.Concat(
            summed.Select(column => $",\n  sum(CASE WHEN NOT isnan({column.V}) THEN {column.V} END) AS sum_{column.V}"));
        string sql = $"""
            SELECT {(values.Keys is null ? "'' AS k" : "k")}, count(*) AS total,
              count(CASE WHEN {values.IsComplete} THEN 1 END) AS complete,
              {(values.HasFaults ? "min(fault)" : Sql.NoText)} AS first_fault,
              {(values.MarksTotals ? "count(CASE WHEN totals THEN 1 END)" : "0")} AS totals_rows{extras}{present}{strays}{sums}
            FROM {view}
            """;
        sql = workspace.Pass("census", sql);
        IReadOnlyList<object?[]> rows = values.Keys is null
            ? [workspace.RunForOneRow(sql, cancellation)]
            : workspace.RunCounted($"{sql} GROUP BY k LIMIT {Limits.Samples + 1}", cancellation);
        if (rows.Count > Limits.Samples)
            throw ValueKeys.TooManySamples(values.Keys!.Flag);
        if (rows.Select(row => row[Fault]).OfType<string>().Min(StringComparer.Ordinal) is { } fault)
            throw values.Faults.Explain(fault);

        ILookup<string?, object?[]> byKey = rows.ToLookup(row => values.Keys?.TextOf((string)row[Key]!));
        string?[] keys = [.. byKey.Select(same => same.Key).Union(values.Keys?.Known ?? []).Order(SampleOrder.OfKeys)];
        return new Census(
            [.. keys.Select(key => SampleOf(key, byKey[key], values))],
            keys.SelectMany((key, sample) => byKey[key].Select(row => ((string)row[Key]!, sample))).ToDictionary(),
            [.. values.WithExtra.Where((_, i) => Sum(rows, FirstExtra + i) > 0)],
            HasTotals: Sum(rows, Totals) > 0)
        {
            Strays = StraysOf(guessed, rows, FirstExtra + values.WithExtra.Count + values.Columns.Count),
            Sums = summed.Length == 0 ? null : [.. rows[0][^summed.Length..].Select(sum => sum as double? ?? double.NaN)],
        };
    }

    private static Dictionary<ValueColumn, string> StraysOf(ValueColumn[] columns, IReadOnlyList<object?[]> rows, int first) =>
        columns.Select((column, i) => (Column: column, Hex: rows.Select(row => (string?)row[first + i]).Min()))
            .Where(each => each.Hex is not null)
            .ToDictionary(each => each.Column, each => Sql.Unhex(each.Hex!));

    private static SampleCensus SampleOf(string? key, IEnumerable<object?[]> rows, ValuesStatement values)
    {
        long total = Sum(rows, Total);
        int firstPresent = FirstExtra + values.WithExtra.Count;
        long[] missing = [.. values.Columns.Select(column => total - Sum(rows, firstPresent + column.Index))];
        return new SampleCensus(key, total, Sum(rows, Complete)) { Missing = missing };
    }

    private static long Sum(IEnumerable<object?[]> rows, int column) => rows.Sum(row => (long)row[column]!);
}
