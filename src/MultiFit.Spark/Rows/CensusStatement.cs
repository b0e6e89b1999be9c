using MultiFit.Engine;
using MultiFit.Model;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Values;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Rows;

/// <summary>What the first pass found.</summary>
/// <param name="Samples">The samples, in the order that gives them their numbers.</param>
/// <param name="Numbers">The sample of each label.</param>
/// <param name="WithExtra">The columns in which some row has an e.</param>
internal sealed record Census(IReadOnlyList<SampleCensus> Samples, IReadOnlyDictionary<string, int> Numbers, IReadOnlySet<ValueColumn> WithExtra);

/// <summary>Counts each sample's rows and complete rows, and refuses text that is neither a value nor a missing mark.</summary>
internal static class CensusStatement
{
    private const int Key = 0, Total = 1, Complete = 2, Fault = 3, Totals = 4, FirstExtra = 5;

    public static Census Run(Workspace workspace, string view, ValuesStatement values, CancellationToken cancellation)
    {
        string extras = string.Concat(values.WithExtra.Select(column => $", count({column.E}) AS with_{column.E}"));
        string present = string.Concat(
            values.Columns.Select(column => $",\n  count(CASE WHEN {column.IsComplete} THEN 1 END) AS has_{column.V}"));
        string sql = $"""
            SELECT {(values.Keys is null ? "'' AS k" : "k")}, count(*) AS total, count(CASE WHEN {values.IsComplete} THEN 1 END) AS complete,
              {(values.HasFaults ? "min(fault)" : "CAST(NULL AS STRING)")} AS first_fault,
              {(values.TextFiles > 0 ? "count(CASE WHEN totals THEN 1 END)" : "0")} AS totals_rows{extras}{present}
            FROM {view}{(values.Keys is null ? "" : $" GROUP BY k LIMIT {Limits.Samples + 1}")}
            """;
        IReadOnlyList<object?[]> rows = values.Keys is null ? [workspace.RunForOneRow(sql, cancellation)] : workspace.RunCounted(sql, cancellation);
        if (rows.Count > Limits.Samples)
            throw ValueKeys.TooManySamples(values.Keys!.Flag);
        if (rows.Select(row => row[Fault]).OfType<string>().Min(StringComparer.Ordinal) is { } fault)
            throw values.Faults.Explain(fault);

        // In process such a row is left out if it is its file's last, which Spark cannot tell. More of them than files are data.
        if (rows.Sum(row => (long)row[Totals]!) is > 0 and var totals && totals <= values.TextFiles)
        {
            throw new InputException("A row is labelled as a total, and Spark cannot tell whether it sums up the others. "
                + $"To scan it as data, add --footer 0. To leave it out, use --where. {TextHead.ConvertAdvice}");
        }

        ILookup<string?, object?[]> byKey = rows.ToLookup(row => values.Keys?.TextOf((string)row[Key]!));
        string?[] keys =
        [
            .. byKey.Select(same => same.Key).Union(values.Keys?.Known ?? [])
                .OrderBy(key => key is null).ThenBy(key => key, StringComparer.Ordinal),
        ];
        SampleCensus SampleOf(string? key)
        {
            long Sum(int field) => byKey[key].Sum(row => (long)row[field]!);
            int firstPresent = FirstExtra + values.WithExtra.Count;
            long[] missing = [.. values.Columns.Select(column => Sum(Total) - Sum(firstPresent + column.Index))];
            return new SampleCensus(key, Sum(Total), Sum(Complete)) { Missing = missing };
        }

        return new Census(
            [.. keys.Select(SampleOf)],
            keys.SelectMany((key, sample) => byKey[key].Select(row => ((string)row[Key]!, sample))).ToDictionary(),
            values.WithExtra.Where((_, i) => rows.Any(row => (long)row[FirstExtra + i]! > 0)).ToHashSet());
    }
}
