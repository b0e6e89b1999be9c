using System.Text;
using MultiFit.IO.Storage;
using MultiFit.IO.Writing;

namespace MultiFit.Commands.Guarding;

/// <summary>Tells from a file's content which of our commands wrote it, in this release or an earlier one.</summary>
internal static class Authorship
{
    /// <summary>The author of a log of statements, which any command on Spark may have written.</summary>
    public const string SqlLog = "--log-sql";

    private const int HeadLength = 4096;

    private static readonly string[] Cells = ["n00", "n01", "n10", "n11"];

    /// <summary>The command's name, or null for anybody else's file.</summary>
    public static string? Of(string path)
    {
        string head = HeadOf(path);
        if (IsParquet(head))
            return OfParquet(path);
        if (head.StartsWith("-- statement 1, ", StringComparison.Ordinal))
            return SqlLog;
        if (IsPage(head))
            return OfReport(head);
        if (head.StartsWith("<?xml", StringComparison.Ordinal))
            return head.Contains("<title>Rejection rates</title>", StringComparison.Ordinal) ? "power" : null;
        if (head.StartsWith("{\n  \"formatVersion\": ", StringComparison.Ordinal))
            return OfResult(head.Split('\n').ElementAtOrDefault(2));
        return OfColumns(head.Split('\n')[0].Split(','));
    }

    /// <summary>
    /// The columns of a Parquet file that release 1.0.0 may have written, which signed none. Any other file has none.
    /// </summary>
    public static IReadOnlyList<string> UnsignedColumns(string path) =>
        IsParquet(HeadOf(path)) && ParquetMarks.Of(path) is { Command: null, IsByOurLibrary: true } marks ? marks.Columns : [];

    /// <summary>The start of a file as text; nothing if it cannot be read.</summary>
    public static string HeadOf(string path)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            byte[] head = new byte[HeadLength];
            int length = file.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false);
            return Encoding.UTF8.GetString(head, 0, length).TrimStart('\uFEFF');
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    public static bool IsPage(string head) => head.StartsWith("<!doctype html>", StringComparison.Ordinal);

    private static bool IsParquet(string head) => head.StartsWith("PAR1", StringComparison.Ordinal);

    private static string? OfReport(string head)
    {
        if (!head.Contains("<title>MultiFit report: ", StringComparison.Ordinal))
            return null;
        return head.Contains("<meta name=\"generator\" content=\"multifit pairs\">", StringComparison.Ordinal) ? "pairs" : "scan";
    }

    private static string? OfResult(string? secondField) => secondField switch
    {
        "  \"x\": [" => "scan",
        "  \"command\": \"pairs\"," => "pairs",
        _ => null,
    };

    private static string? OfParquet(string path) => ParquetMarks.Of(path) switch
    {
        { Command: { } command } => command,
        { IsByOurLibrary: true, Columns: var columns } when PairsTables.AreOwn(columns) => "pairs",
        { IsByOurLibrary: true, Columns: ["run_id", "scan", ..] } => "scan",
        { IsByOurLibrary: true, Columns: var columns } => OfColumns(columns),
        _ => null,
    };

    private static string? OfColumns(IReadOnlyList<string> columns) => columns switch
    {
        ["scenario", "rows", "noise", "strategy", "exhaustive_resolution", ..] => "power",
        _ when PairsTables.AreOwn(columns) => "pairs",
        _ when Cells.All(columns.Contains) && columns.All(ResultTables.IsColumnOfTables) => "scan",
        _ => null,
    };
}
