using System.Text;
using MultiFit.IO;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Files;

/// <summary>Fetches a file's first lines as bytes, from which its format and dialect are worked out as in process.</summary>
internal static class HeadStatement
{
    private const int Lines = 300, MostCharacters = 4_000_000;

    public static byte[] Run(Workspace workspace, InputFile file, CancellationToken cancellation)
    {
        try
        {
            return Fetch(workspace, file, cancellation);
        }
        catch (EngineException error) when (error.IsUnreadableFile())
        {
            throw FileFaults.Unreadable(file.Path, TableFormat.Csv, error);
        }
    }

    private static byte[] Fetch(Workspace workspace, InputFile file, CancellationToken cancellation)
    {
        static string LinesOf(string from) => $"SELECT hex(value) AS line FROM {from} LIMIT {Lines}";

        string path = InputPath.Escape(file.Path);
        string view = workspace.CreateView(Workspace.Scratch, SourceClause.Of("text", ("path", path)), cancellation);
        if (file.Length <= workspace.Tuning.UnsplitBytes || file.Path.EndsWith(".gz", StringComparison.Ordinal))
            return Join(workspace.Run(LinesOf(view), cancellation));

        // A LIMIT takes its rows from any task, so a split file's first block is asked for, in whichever way the cluster allows.
        IReadOnlyList<object?[]>? rows = workspace.TryRun(LinesOf($"{view} WHERE input_file_block_start() = 0"), cancellation);
        if (rows is null && Sql.CanName(path))
            rows = workspace.TryRun(LinesOf($"text.{Sql.Name(path)} WHERE _metadata.file_block_start = 0"), cancellation);
        return rows is null ? FromWholeText(workspace, path, cancellation) : Join(rows);
    }

    private static byte[] Join(IEnumerable<object?[]> lines) =>
        Convert.FromHexString(string.Concat(lines.Select(row => $"{row[0]}0A")));

    // One task holds the whole file, so this is the last resort. Latin-1 keeps the bytes as they are.
    private static byte[] FromWholeText(Workspace workspace, string path, CancellationToken cancellation)
    {
        string body = SourceClause.Of("text", ("path", path), ("wholetext", "true"));
        string view = workspace.CreateView(Workspace.Scratch, body, cancellation);
        string sql = $"SELECT hex(substring(value, 1, {MostCharacters})) AS head FROM {view}";
        ReadOnlySpan<byte> head = Convert.FromHexString((string)workspace.RunForOneRow(sql, cancellation)[0]!);
        string text = Encoding.Latin1.GetString(head.StartsWith(Encoding.UTF8.Preamble) ? head[3..] : head);
        IEnumerable<string> wholeLines = text.Split(["\r\n", "\r", "\n"], StringSplitOptions.None).SkipLast(1).Take(Lines);
        return Encoding.Latin1.GetBytes(string.Concat(wholeLines.Select(line => line + "\n")));
    }
}
