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
    public static string Of(string name, IEnumerable<(string Sql, IReadOnlyList<object?[]> Rows)> statements)
    {
        using var channel = new ConnectChannel(ConnectAddress.Parse($"sc://localhost/;session_id={IdOf(name)}"), new Patience(), null);
        return string.Concat(statements.Where(statement => statement.Sql != "SELECT version() AS version").Select((statement, i) =>
        {
            // Only a schema and a file's lines have an order.
            bool ordered = statement.Sql.StartsWith("DESCRIBE", StringComparison.Ordinal)
                || statement.Sql.StartsWith("SELECT hex(value)", StringComparison.Ordinal);
            string rows = RowsJson(ordered ? statement.Rows : statement.Rows.OrderBy(row => RowsJson([row]), StringComparer.Ordinal));
            string request = Convert.ToBase64String(channel.Request(statement.Sql, IdOf($"{name} {i}")).ToByteArray());
            return $"{{\"method\":\"ExecutePlan\",\"sql\":{Json(statement.Sql)},\"rows\":{rows},\"request\":\"{request}\"}}\n";
        }));
    }

    public static string RowsJson(IEnumerable<object?[]> rows) => $"[{string.Join(',', rows.Select(row => $"[{string.Join(',', row.Select(Json))}]"))}]";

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
