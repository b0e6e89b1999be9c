using MultiFit.Engine;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Rows;

/// <summary>Fetches the rows that a task asks for. With a limit alone, Spark reads only the table's start.</summary>
internal static class PickedRowsStatement
{
    private const int FirstRowsKept = 4_096, MostValuesKept = 500_000;

    /// <summary>Asks for as many of the table's first rows as are worth keeping.</summary>
    public static RowsTask FirstRows(RowsView rows) =>
        new(rows.Known.Scope.Columns) { Limit = Math.Clamp(MostValuesKept / rows.Columns, 1, FirstRowsKept) };

    public static TableRows Run(RowsView rows, RowsTask task, CancellationToken cancellation)
    {
        RowsTask kept = FirstRows(rows);
        if (task is not { Ranges: [], Share: >= 1 } || task.Limit > kept.Limit)
            return Fetch(rows, task, cancellation);
        TableRows first = rows.FirstRows ??= Fetch(rows, kept, cancellation);
        int count = Math.Min(task.Limit, first.Count);
        return new(first.Samples[..count], [.. task.Columns.Select(column => first.Columns[column][..count])]);
    }

    /// <summary>Whether the rows depend on Spark's own random numbers.</summary>
    public static bool IsAtRandom(RowsTask task) => task.Share < 1 && task.DrawnBy.Count == 0;

    private static TableRows Fetch(RowsView rows, RowsTask task, CancellationToken cancellation)
    {
        int width = 1 + task.Columns.Count;
        string from = IsAtRandom(task) ? $"(SELECT *, rand(3) AS u FROM {rows.Name}) AS drawn" : rows.Name;
        string sql = $"""
            SELECT {string.Join(", ", task.Columns.Select((column, i) => $"v{column} AS picked{i}").Prepend("s"))}
            FROM {from}
            WHERE ({InRange(task.Ranges)}) AND {IsDrawn(task)}{(task.Limit < int.MaxValue ? $"\nLIMIT {task.Limit}" : "")}
            """;
        List<double>[] fetched = rows.Workspace.FetchColumns(rows.Workspace.Pass("some rows", sql), width, cancellation);
        return new([.. fetched[0].Select(sample => (int)sample)], [.. fetched.Skip(1).Select(column => column.ToArray())]);
    }

    private static string IsDrawn(RowsTask task)
    {
        string hash = $"xxhash64({string.Join(", ", task.DrawnBy.Select(RowsView.ForHash))})";
        return task.Share >= 1 ? "true"
            : IsAtRandom(task) ? $"u < {Sql.Real(task.Share)}"
            : $"({hash} & {RowHash.DrawBits}) < {RowHash.Threshold(task.Share)}";
    }

    // To Spark, NaN is above every number and equal to itself.
    private static string InRange(IReadOnlyList<ValueRange> ranges)
    {
        static string Within(ValueRange range) =>
            $"(v{range.Column} >= {Sql.Real(range.Low)} AND v{range.Column} < {Sql.Real(range.High)})";
        return ranges.Count == 0 ? "true" : Sql.AnyOf([.. ranges.Select(Within)]);
    }
}
