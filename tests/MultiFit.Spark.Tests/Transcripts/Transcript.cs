using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Google.Protobuf;
using MultiFit.Spark.Connect;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Tests;

/// <summary>Writes what a session was sent in the form of tests/transcripts.</summary>
internal static class Transcript
{
    // Marks of statements that every scan repeats, and on which no other's rows depend, with the files that keep their first.
    private static readonly Dictionary<string, string[]> Routine = new()
    {
        ["SET spark.sql.files.ignoreCorruptFiles"] = ["lake"],
        ["SET spark.sql.files.ignoreMissingFiles"] = ["lake"],
        ["SET spark.sql.parquet.respect"] = ["lake"],
        ["SET spark.sql.parquet.int96"] = ["parquet"],
        ["CACHE LAZY"] = ["csv", "pairs"],
        ["UNCACHE"] = ["csv"],
        [@"\u002C.hoodie"] = ["lake", "needs-delta"],
        ["AS hudi"] = ["lake", "needs-delta"],
        ["WHERE rand(1)"] = ["selftest"],
    };

    public static string Of(string name, IReadOnlyList<(string Sql, IReadOnlyList<object?[]> Rows)> statements)
    {
        var address = ConnectAddress.Parse($"sc://localhost/;session_id={IdOf(name)}");
        using var channel = new ConnectChannel(address, new Patience(), null);
        string[] sent = [.. statements.Select(statement => statement.Sql)];
        var kept = statements.Where((statement, i) => IsKept(name, sent, i) && !CutsAStructShort(statement.Rows));
        var lines = new StringBuilder();
        foreach ((int i, (string sql, IReadOnlyList<object?[]> rows)) in kept.Index())
        {
            // Only a schema and a file's lines have an order.
            bool ordered = Starts(sql, "DESCRIBE") || Starts(sql, "SELECT hex(value)");
            string json = RowsJson(ordered ? rows : rows.OrderBy(row => RowsJson([row]), StringComparer.Ordinal));
            string request = Convert.ToBase64String(channel.Request(sql, IdOf($"{name} {i}")).ToByteArray());
            lines.Append($"{{\"method\":\"ExecutePlan\",\"sql\":{Json(sql)},\"rows\":{json},\"request\":\"{request}\"}}\n");
        }

        return lines.ToString();
    }

    public static string RowsJson(IEnumerable<object?[]> rows) =>
        $"[{string.Join(',', rows.Select(row => $"[{string.Join(',', row.Select(Json))}]"))}]";

    private static bool Starts(string sql, string start) => sql.StartsWith(start, StringComparison.Ordinal);

    // What differs by server cannot be replayed, and a DROP that nothing later needs tells nothing.
    private static bool IsKept(string name, string[] sent, int index)
    {
        string sql = sent[index];
        if (Starts(sql, "DROP VIEW"))
            return sent[index..].Any(later => later.Contains($"VIEW {sql.Split(' ')[^1]} "));
        return Routine.Keys.FirstOrDefault(sql.Contains) is { } kind
            ? Routine[kind].Contains(name) && Array.FindIndex(sent, other => other.Contains(kind)) == index
            : !DiffersByServer(sql);
    }

    // Spark 4.1 shows one field more than Spark 3.
    private static bool CutsAStructShort(IReadOnlyList<object?[]> rows) =>
        rows.Any(row => row is [_, string type, ..] && type.Contains("more fields"));

    // Spark names the files that it writes at random.
    private static bool DiffersByServer(string sql) =>
        Starts(sql, "SELECT version()") || Starts(sql, "SELECT min(path)") || Starts(sql, "DESCRIBE HISTORY")
        || sql.Contains("'/written/nights/'");

    // JSON has no word for infinity, but every parser reads 1e999 as that.
    private static string Json(object? cell) => cell switch
    {
        null => "null",
        string text => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"",
        bool flag => flag ? "true" : "false",
        double real when double.IsInfinity(real) => real < 0 ? "-1e999" : "1e999",
        double real => Sql.Digits(real) is var digits && digits.AsSpan().ContainsAny('.', 'E') ? digits : digits + ".0",
        _ => Sql.Digits((long)cell),
    };

    private static string IdOf(string text) => new Guid(SHA256.HashData(Encoding.UTF8.GetBytes(text)).AsSpan(0, 16)).ToString();
}
