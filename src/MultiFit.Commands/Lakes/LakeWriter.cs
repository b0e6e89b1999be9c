using System.Text;
using MultiFit.IO;
using MultiFit.IO.Writing;
using MultiFit.Spark;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;

namespace MultiFit.Commands.Lakes;

/// <summary>
/// Writes to and reads from a lake through Spark, which holds the credentials. Spark writes only folders: each call makes one,
/// with part files and a _SUCCESS of its own. It would delete whatever the folder held, so one that exists is refused.
/// </summary>
internal sealed class LakeWriter(ISqlSession session, SparkTuning? tuning = null)
{
    // A view's text stays in memory, here and on the driver, until the view is replaced or dropped.
    private const int PiecesHeld = 4;

    private readonly SparkTuning tuning = tuning ?? new SparkTuning();

    /// <summary>
    /// Writes a table as a folder of Parquet, holding at most <see cref="PiecesHeld"/> statements' text at a time.
    /// </summary>
    public void WriteTable(string folder, RowSet table, CancellationToken cancellation)
    {
        using var workspace = new Workspace(session, tuning);
        RequireFresh(workspace, folder, cancellation);
        IEnumerable<string> lines = table.Rows.Select(RowsAsSql.Line);
        using IEnumerator<List<string>> pieces = Batches(lines).GetEnumerator();
        bool more = pieces.MoveNext();
        IEnumerable<List<string>> NextPieces()
        {
            for (int held = 0; more && held < PiecesHeld; held++, more = pieces.MoveNext())
                yield return pieces.Current;
        }

        string query = QueryOf(workspace, table.Fields, NextPieces(), cancellation);
        if (!more)
        {
            Insert(workspace, folder, query, cancellation);
            return;
        }

        // Spark cannot add to a folder. So a large table goes to a folder beside it, part by part, and Spark copies that.
        string staging = $"{folder}.staging";
        RequireFresh(workspace, staging, cancellation);
        Insert(workspace, $"{staging}/0", query, cancellation);
        for (int part = 1; more; part++)
            Insert(workspace, $"{staging}/{part}", QueryOf(workspace, table.Fields, NextPieces(), cancellation), cancellation);
        string source = SourceClause.Of("parquet", ("path", $"{InputPath.Escape(staging)}/*"));
        Insert(workspace, folder, $"SELECT * FROM {workspace.CreateView("staged", source, cancellation)}", cancellation);

        // Nor can it delete a folder, but it can replace what one holds with no rows.
        Insert(workspace, staging, QueryOf(workspace, table.Fields, [], cancellation), cancellation);
    }

    /// <summary>Writes a query's rows as a folder of Parquet or ORC.</summary>
    public void WriteQuery(string folder, TableFormat format, string query, CancellationToken cancellation)
    {
        using var workspace = new Workspace(session, tuning);
        RequireFresh(workspace, folder, cancellation);
        string source = SourceClause.NameOf(format);
        workspace.Run($"INSERT OVERWRITE DIRECTORY {Sql.Quoted(folder)} USING {source}\n{query}", cancellation);
    }

    /// <summary>Writes a text as the one part file of a folder. Spark ends it with a newline.</summary>
    public void WriteText(string folder, string text, CancellationToken cancellation) =>
        WriteText(folder, stream => stream.Write(Encoding.UTF8.GetBytes(text)), cancellation);

    /// <summary>The same for UTF-8 that is written to a stream.</summary>
    public void WriteText(string folder, Action<Stream> write, CancellationToken cancellation)
    {
        using var workspace = new Workspace(session, tuning);
        RequireFresh(workspace, folder, cancellation);
        var stream = new MemoryStream();
        write(stream);
        byte[] bytes = stream.GetBuffer();
        int length = (int)stream.Length - (stream.Length > 0 && bytes[stream.Length - 1] == '\n' ? 1 : 0);

        // Base64 turns three bytes into four letters, so pieces of whole triples can be joined.
        int perPiece = tuning.TextPerStatement / 4 * 3;
        string Literal(int piece)
        {
            int start = piece * perPiece;
            return $"'{Convert.ToBase64String(bytes, start, Math.Min(perPiece, length - start))}'";
        }

        IEnumerable<int> pieces = Enumerable.Range(0, (length + perPiece - 1) / perPiece);
        string whole = length <= perPiece
            ? Literal(0)
            : string.Join(" || ", InPieces(workspace, pieces, piece => $"SELECT {Literal(piece)} AS piece", cancellation)
                .Select(view => $"(SELECT piece FROM {view})"));
        string query = $"SELECT decode(unbase64({whole}), 'UTF-8') AS value";
        workspace.Run($"INSERT OVERWRITE DIRECTORY {Sql.Quoted(folder)} USING text\n{query}", cancellation);
    }

    /// <summary>
    /// Reads a small UTF-8 file, or a folder that <see cref="WriteText(string, string, CancellationToken)"/> wrote.
    /// </summary>
    public string ReadText(string uri, CancellationToken cancellation)
    {
        using var workspace = new Workspace(session, tuning);
        try
        {
            string source = SourceClause.Of("text", ("path", InputPath.Escape(uri)), ("wholetext", "true"));
            string view = workspace.CreateView("text", source, cancellation);
            return workspace.Run($"SELECT hex(value) AS content FROM {view} LIMIT 2", cancellation) is [[string content]]
                ? Sql.Unhex(content).TrimStart('\uFEFF')
                : throw new InputException($"{uri} is empty, or is a folder with more than one file.");
        }
        catch (EngineException error) when (error.IsMissingPath())
        {
            throw new InputException($"Spark finds no file '{uri}'.", error);
        }
    }

    private static void RequireFresh(Workspace workspace, string folder, CancellationToken cancellation)
    {
        try
        {
            ListingStatement.CreateView(workspace, InputPath.Escape(folder), null, cancellation);
        }
        catch (EngineException error) when (error.IsMissingPath())
        {
            return;
        }

        throw new IOException($"Cannot write to {folder}: it exists, and Spark would delete what it holds.");
    }

    private static void Insert(Workspace workspace, string folder, string query, CancellationToken cancellation) =>
        workspace.Run($"INSERT OVERWRITE DIRECTORY {Sql.Quoted(folder)} USING parquet\n{query}", cancellation);

    private static string QueryOf(
        Workspace workspace, IReadOnlyList<ResultField> fields, IEnumerable<List<string>> pieces, CancellationToken cancellation)
    {
        string[] views = InPieces(workspace, pieces, lines => RowsAsSql.Query(fields, lines), cancellation);
        return views.Length == 0
            ? $"{RowsAsSql.Query(fields, [RowsAsSql.Line(new object?[fields.Count])])} WHERE false"
            : string.Join(" UNION ALL ", views.Select(view => $"SELECT * FROM {view}"));
    }

    // A view for each piece keeps every statement small, and the folder is still written by one.
    private static string[] InPieces<T>(
        Workspace workspace, IEnumerable<T> pieces, Func<T, string> query, CancellationToken cancellation) =>
        [.. pieces.Select((piece, i) => workspace.CreateView($"piece{i}", $"AS\n{query(piece)}", cancellation))];

    private IEnumerable<List<string>> Batches(IEnumerable<string> lines)
    {
        (List<string> batch, long length) = ([], 0);
        foreach (string line in lines)
        {
            batch.Add(line);
            if ((length += line.Length + 1) < tuning.TextPerStatement)
                continue;
            yield return batch;
            (batch, length) = ([], 0);
        }

        if (batch.Count > 0)
            yield return batch;
    }
}
