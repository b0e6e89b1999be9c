namespace MultiFit.Tests.Support;

/// <summary>Small tables on disk.</summary>
internal static class Simulated
{
    /// <summary>Two dependent columns x and y of whole numbers, for a DuckDB query over range(n) AS t(i).</summary>
    public const string Pair = "i * 37 % 101 AS x, i * 37 % 101 + i * 13 % 47 AS y";

    public static string Parquet(string path, string columns = Pair, int rows = 120)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var database = new Database();
        database.Query($"COPY (SELECT {columns} FROM range({rows}) AS t(i)) TO {SparkText.DuckText(path)} (FORMAT parquet)");
        return path;
    }

    /// <summary>A header, then a line for each row's number and its two dependent values.</summary>
    public static string Text(string header, Func<int, int, int, string> line, int rows = 120)
    {
        string Line(int i) => line(i, i * 37 % 101, (i * 37 % 101) + (i * 13 % 47));
        return $"{header}\n{string.Concat(Enumerable.Range(0, rows).Select(i => Line(i) + "\n"))}";
    }

    public static string PlainText(int rows = 120) => Text("x,y", (_, x, y) => $"{x},{y}", rows);

    /// <summary>A column of each type, with gaps, a NaN, and integers and decimals that share doubles.</summary>
    public static string Typed(string path) => Parquet(path, $"""
        {Pair}, CAST(i % 7 AS INT) AS small, 9007199254740990 + i * 7 % 20 AS big,
        CAST('0.1' || repeat('0', 16) || (i * 3 % 10) AS DECIMAL(38, 18)) AS fine,
        CAST((i * 11 % 50) / 4 AS DECIMAL(9, 2)) AS price,
        CAST((i % 9) / 10 AS FLOAT) AS single,
        CASE i % 15 WHEN 0 THEN NULL WHEN 1 THEN CAST('NaN' AS DOUBLE) WHEN 2 THEN CAST('-0.0' AS DOUBLE)
            ELSE i % 4 / 2 END AS real,
        CASE WHEN i % 17 > 0 THEN i % 3 = 0 END AS flag, DATE '1969-12-30' + CAST(i % 5 AS INT) AS day,
        TIMESTAMPTZ '2026-03-29 00:30:00.25+00' + to_hours(i % 4) AS moment, ['it''s', 'é', '001', NULL][i % 4 + 1] AS site
        """);
}
