using System.Numerics;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using MultiFit.Runtime;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Engine;

/// <summary>
/// Adds up a hash of each row, which no order of rows or files can change. Spark and the driver work it out alike, so a
/// checkpoint resumes under either plan. Stored checkpoints hold it: it can never change.
/// </summary>
internal static class RowsFingerprint
{
    public const ulong SparkSeed = 42;

    // In pieces of 21 bits the sums cannot overflow below 4e12 rows; under ANSI an overflow would be an error.
    private const int Pieces = 3, PieceBits = 21;
    private const long PieceMask = (1 << PieceBits) - 1;

    // Spark's hash passes over a null, so that a gap in one column would look like a gap in another.
    private const double InPlaceOfMissing = -1.2345678e-300;

    public static string OnCluster(RowsView rows, CancellationToken cancellation)
    {
        string Sum(int piece) => $"CAST(sum(shiftright(h, {PieceBits * piece}) & {PieceMask}) AS BIGINT) AS h{piece}";
        string Value(int column) => rows.HasGaps
            ? $"CASE WHEN {RowsView.IsMissing($"v{column}")} THEN {Sql.Real(InPlaceOfMissing)} ELSE v{column} END"
            : $"v{column}";
        string sql = $"""
            SELECT count(*) AS n,
              {Sql.Each(Pieces, Sum, ",\n  ")}
            FROM (SELECT xxhash64(CAST(s AS DOUBLE), {Sql.Each(rows.Columns, Value)}) AS h FROM {rows.Name}) AS hashed
            """;
        object?[] sums = rows.Workspace.RunForOneRow(sql, cancellation);
        if ((long)sums[0]! != rows.Count)
            throw RowsView.Changed($"{rows.Count} rows became {sums[0]}");
        return Text(sums.Select(sum => (long?)sum ?? 0));
    }

    [MethodImpl(Hot.Loop)]
    public static string OnDriver(RowsView view, FetchedRows rows, CancellationToken cancellation)
    {
        long[] sums = new long[Pieces];
        for (int sample = 0; sample < view.Samples.Count; sample++)
        {
            Range own = rows.RowsOf(sample);
            ulong ofSample = Hash(sample, SparkSeed);
            for (int row = own.Start.Value; row < own.End.Value; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                ulong hash = ofSample;
                foreach (double[] column in rows.Columns)
                    hash = Hash(double.IsNaN(column[row]) ? InPlaceOfMissing : column[row], hash);
                for (int piece = 0; piece < Pieces; piece++)
                    sums[piece] += (long)(hash >> (PieceBits * piece)) & PieceMask;
            }
        }

        return Text(sums.Prepend(view.Count));
    }

    /// <summary>One step of Spark's xxhash64: XXH64 of a double's eight bytes. Each value's hash seeds the next.</summary>
    public static ulong Hash(double value, ulong seed)
    {
        const ulong Prime1 = 0x9E3779B185EBCA87, Prime2 = 0xC2B2AE3D27D4EB4F, Prime3 = 0x165667B19E3779F9;
        const ulong Prime4 = 0x85EBCA77C2B2AE63, Prime5 = 0x27D4EB2F165667C5;
        ulong input = BitOperations.RotateLeft(BitConverter.DoubleToUInt64Bits(value) * Prime2, 31) * Prime1;
        ulong hash = (seed + Prime5 + sizeof(double)) ^ input;
        hash = (BitOperations.RotateLeft(hash, 27) * Prime1) + Prime4;
        hash = (hash ^ (hash >> 33)) * Prime2;
        hash = (hash ^ (hash >> 29)) * Prime3;
        return hash ^ (hash >> 32);
    }

    private static string Text(IEnumerable<long> sums) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('-', sums))));
}
