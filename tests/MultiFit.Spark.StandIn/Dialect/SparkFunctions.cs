using DuckDB.NET.Data;
using MultiFit.Engine;

namespace MultiFit.Spark.StandIn;

/// <summary>The functions of Spark's that DuckDB lacks. Where Spark under ANSI would fail or wrap around, they fail.</summary>
internal static class SparkFunctions
{
    public const string Macros = """
        CREATE MACRO element_at(a, i) AS
            CASE WHEN i < 1 OR i > len(a) THEN error('[INVALID_ARRAY_INDEX_IN_ELEMENT_AT]') ELSE a[i] END;
        CREATE MACRO explode(a) AS unnest(a);
        CREATE MACRO shiftleft(x, k) AS
            CASE WHEN typeof(x) = 'BIGINT' THEN x << k ELSE error('In Spark an INT wraps at 32 bits.') END;
        CREATE MACRO shiftright(x, k) AS x >> k;
        CREATE MACRO collect_set(x) AS list_distinct(list(x));
        CREATE MACRO sort_array(a) AS list_sort(a);
        CREATE MACRO size(a) AS len(a);
        CREATE MACRO rand(seed) AS random();
        CREATE MACRO regexp_like(t, pattern) AS regexp_matches(t, pattern);
        CREATE MACRO unix_date(d) AS d - DATE '1970-01-01';
        CREATE MACRO unix_micros(t) AS epoch_us(t);
        CREATE MACRO timestamp_micros(n) AS CAST(make_timestamp(CAST(n AS BIGINT)) AS TIMESTAMPTZ);
        CREATE MACRO substring_index(t, mark, n) AS array_to_string(list_slice(string_split(t, mark), n, -1), mark);
        CREATE MACRO unbase64(t) AS from_base64(t);
        CREATE MACRO spark_decode(bytes, charset) AS decode(bytes);
        """;

    /// <summary>Spark's xxhash64 of doubles. A test holds it to a value that Spark gave.</summary>
    public static void Register(DuckDBConnection connection) => connection.RegisterScalarFunction<double, long>(
        "xxhash64",
        (columns, result, rows) =>
        {
            for (ulong row = 0; row < rows; row++)
            {
                ulong hash = RowHash.Seed;
                foreach (var column in columns)
                    hash = RowHash.Add(column.GetValue<double>(row), hash);
                result.WriteValue((long)hash, row);
            }
        },
        @params: true);
}
