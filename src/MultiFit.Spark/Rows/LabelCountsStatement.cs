using MultiFit.Model;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Values;

namespace MultiFit.Spark.Rows;

/// <summary>Counts the rows of each label of all text columns at once, without fetching the labels of an identifier.</summary>
internal static class LabelCountsStatement
{
    /// <summary>By column, the rows of each of Spark's labels. A column with too many to be categories may be absent.</summary>
    public static Dictionary<int, Dictionary<string, long>> Run(
        Workspace workspace, string view, IReadOnlyList<ValueColumn> columns, long rows, CancellationToken cancellation)
    {
        if (rows * columns.Count > workspace.Tuning.LabelsFetchedUnseen)
        {
            string sql = $"{Counted(view, columns)}\nSELECT d, count(label) AS labels FROM counted_labels GROUP BY d";
            HashSet<long> tooMany =
            [
                .. workspace.RunCounted(sql, cancellation)
                    .Where(row => (long)row[1]! > Limits.Categories)
                    .Select(row => (long)row[0]!),
            ];
            columns = [.. columns.Where(column => !tooMany.Contains(column.Index))];
        }

        var counts = columns.ToDictionary(column => column.Index, _ => new Dictionary<string, long>());
        if (columns.Count == 0)
            return counts;
        string labels = $"{Counted(view, columns)}\nSELECT d, label, n FROM counted_labels";
        foreach (object?[] row in workspace.RunCounted(labels, cancellation))
        {
            if (row[1] is string label)
                counts[(int)(long)row[0]!][label] = (long)row[2]!;
        }

        return counts;
    }

    private static string Counted(string view, IReadOnlyList<ValueColumn> columns)
    {
        string numbers = Sql.Array("INT", columns.Select(column => Sql.Digits(column.Index)));
        string labels = string.Join(' ', columns.Select(column => $"WHEN {column.Index} THEN {column.Label}"));
        return $"""
            WITH
              repeated AS (SELECT *, explode({numbers}) AS d FROM {view}),
              stacked AS (SELECT d, CASE d {labels} END AS label FROM repeated),
              counted_labels AS (SELECT d, label, count(*) AS n FROM stacked GROUP BY d, label)
            """;
    }
}
