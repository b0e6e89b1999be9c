using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Engine;

/// <summary>Adds up a hash of each row, which no order of rows or files can change.</summary>
internal static class FingerprintStatement
{
    public static string Run(RowsView rows, CancellationToken cancellation)
    {
        // In pieces of 21 bits the sums cannot overflow below 4e12 rows; under ANSI an overflow would be an error.
        string sql = $"""
            SELECT count(*) AS n,
              {Sql.Each(3, piece => $"CAST(sum(shiftright(h, {21 * piece}) & 2097151) AS BIGINT) AS h{piece}", ",\n  ")}
            FROM (SELECT xxhash64(CAST(s AS DOUBLE), {rows.Values}) AS h FROM {rows.Name}) AS hashed
            """;
        object?[] sums = rows.Workspace.RunForOneRow(sql, cancellation);
        long expected = rows.Samples.Sum(sample => sample.Complete);
        return (long)sums[0]! == expected ? string.Join('-', sums) : throw RowsView.Changed($"{expected} rows became {sums[0]}");
    }
}
