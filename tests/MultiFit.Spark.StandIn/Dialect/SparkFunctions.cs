using System.Numerics;
using DuckDB.NET.Data;

namespace MultiFit.Spark.StandIn;

/// <summary>The functions of Spark's that DuckDB lacks. Where Spark under ANSI would fail or wrap around, they fail.</summary>
internal static class SparkFunctions
{
    public const string Macros = """
        CREATE MACRO element_at(a, i) AS CASE WHEN i < 1 OR i > len(a) THEN error('[INVALID_ARRAY_INDEX_IN_ELEMENT_AT]') ELSE a[i] END;
        CREATE MACRO explode(a) AS unnest(a);
        CREATE MACRO shiftleft(x, k) AS CASE WHEN typeof(x) = 'BIGINT' THEN x << k ELSE error('In Spark an INT wraps at 32 bits.') END;
        CREATE MACRO shiftright(x, k) AS x >> k;
        CREATE MACRO rand(seed) AS random();
        CREATE MACRO regexp_like(t, pattern) AS regexp_matches(t, pattern);
        CREATE MACRO unix_date(d) AS d - DATE '1970-01-01';
        CREATE MACRO unix_micros(t) AS epoch_us(t);
        CREATE MACRO timestamp_micros(n) AS CAST(make_timestamp(CAST(n AS BIGINT)) AS TIMESTAMPTZ);
        CREATE MACRO substring_index(t, mark, n) AS array_to_string(list_slice(string_split(t, mark), n, -1), mark);
        CREATE MACRO unbase64(t) AS from_base64(t);
        CREATE MACRO spark_decode(bytes, charset) AS decode(bytes);
        """;

    private const ulong Prime1 = 0x9E3779B185EBCA87, Prime2 = 0xC2B2AE3D27D4EB4F, Prime3 = 0x165667B19E3779F9;
    private const ulong Prime4 = 0x85EBCA77C2B2AE63, Prime5 = 0x27D4EB2F165667C5;

    /// <summary>Spark's xxhash64 of doubles: the hash of each one's bits seeds the next, from 42.</summary>
    public static void Register(DuckDBConnection connection) => connection.RegisterScalarFunction<double, long>(
        "xxhash64",
        (columns, result, rows) =>
        {
            for (ulong row = 0; row < rows; row++)
                result.WriteValue(
                    (long)columns.Aggregate(42UL, (seed, column) => Hash(BitConverter.DoubleToUInt64Bits(column.GetValue<double>(row)), seed)), row);
        },
        @params: true);

    // XXH64 of eight bytes.
    private static ulong Hash(ulong input, ulong seed)
    {
        ulong hash = (seed + Prime5 + 8) ^ (BitOperations.RotateLeft(input * Prime2, 31) * Prime1);
        hash = (BitOperations.RotateLeft(hash, 27) * Prime1) + Prime4;
        hash = (hash ^ (hash >> 33)) * Prime2;
        hash = (hash ^ (hash >> 29)) * Prime3;
        return hash ^ (hash >> 32);
    }
}
