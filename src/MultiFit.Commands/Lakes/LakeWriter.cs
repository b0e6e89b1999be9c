using System.Text;
using MultiFit.IO.Writing;
using MultiFit.Spark;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Paths;

namespace MultiFit.Commands.Lakes;

/// <summary>
/// Writes to and reads from a lake through Spark, which holds the credentials. Spark writes only folders: each call makes one, with part
/// files and a _SUCCESS of its own. It would delete whatever the folder held, so one that exists is refused.
/// </summary>
internal sealed class LakeWriter(ISqlSession session, SparkTuning? tuning = null)
{
    private const string Null = "-";

    private readonly SparkTuning tuning = tuning ?? new SparkTuning();

    /// <summary>Writes a table as a folder of Parquet.</summary>
    public void WriteTable(string folder, RowSet table, CancellationToken cancellation)
    {
        using var workspace = new Workspace(session, tuning);
        RequireFresh(workspace, folder, cancellation);
        string[] columns = [.. table.Fields.Select((field, i) => $"{Read(field.Type, $"nullif({Sql.Field(i)}, '{Null}')")} AS {Sql.Name(field.Name)}")];
        IEnumerable<List<string>> batches = Batches(table.Rows.Select(row => string.Join(',', row.Select(Cell))));
        string query = InPieces(workspace, batches, lines => Sql.Rows(columns, lines), cancellation) switch
        {
            [] => $"{Sql.Rows(columns, [string.Join(',', table.Fields.Select(_ => Null))])} WHERE false",
            var views => string.Join(" UNION ALL ", views.Select(view => $"SELECT * FROM {view}")),
        };
        workspace.Run($"INSERT OVERWRITE DIRECTORY {Sql.Text(folder)} USING parquet\n{query}", cancellation);
    }

    /// <summary>Writes a text as the one part file of a folder. Spark ends it with a newline.</summary>
    public void WriteText(string folder, string text, CancellationToken cancellation)
    {
        using var workspace = new Workspace(session, tuning);
        RequireFresh(workspace, folder, cancellation);
        string encoded = Convert.ToBase64String(Encoding.UTF8.GetBytes(text.EndsWith('\n') ? text[..^1] : text));
        IEnumerable<string> pieces = encoded.Chunk(tuning.TextPerStatement).Select(piece => new string(piece));
        string whole = encoded.Length <= tuning.TextPerStatement
            ? $"'{encoded}'"
            : string.Join(" || ", InPieces(workspace, pieces, piece => $"SELECT '{piece}' AS piece", cancellation)
                .Select(view => $"(SELECT piece FROM {view})"));
        workspace.Run($"INSERT OVERWRITE DIRECTORY {Sql.Text(folder)} USING text\nSELECT decode(unbase64({whole}), 'UTF-8') AS value", cancellation);
    }

    /// <summary>Reads a small UTF-8 file, or a folder that <see cref="WriteText"/> wrote.</summary>
    public string ReadText(string uri, CancellationToken cancellation)
    {
        using var workspace = new Workspace(session, tuning);
        try
        {
            string view = workspace.CreateView("text", $"USING text {Sql.Options(("path", InputPath.Escape(uri)), ("wholetext", "true"))}", cancellation);
            return workspace.Run($"SELECT hex(value) AS content FROM {view} LIMIT 2", cancellation) is [[string content]]
                ? Sql.Unhex(content).TrimStart('\uFEFF')
                : throw new InputException($"{uri} is empty, or is a folder with more than one file.");
        }
        catch (EngineException error) when (error.IsMissingPath())
        {
            throw new InputException($"Spark finds no file '{uri}'.", error);
        }
    }

    /// <summary>The run folder below this one that has its marker and whose name sorts last, or null if no run there has finished.</summary>
    public string? LatestRun(string folder, CancellationToken cancellation)
    {
        using var workspace = new Workspace(session, tuning);
        folder = folder.TrimEnd('/');
        try
        {
            // Only a marker that is a folder has a file to list. The empty one that Spark leaves beside part files has none.
            var markers = new InputPath(folder, $"{InputPath.Escape(folder)}/*/{HivePath.Success}", folder);
            return ListingStatement.Run(workspace, markers, cancellation) is [.., var last] ? InputPath.FolderOf(InputPath.FolderOf(last.Path)) : null;
        }
        catch (EngineException error) when (error.IsMissingPath())
        {
            return null;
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

    // A view for each piece keeps every statement small, and the folder is still written by one.
    private static string[] InPieces<T>(Workspace workspace, IEnumerable<T> pieces, Func<T, string> query, CancellationToken cancellation) =>
        [.. pieces.Select((piece, i) => workspace.CreateView($"piece{i}", $"AS\n{query(piece)}", cancellation))];

    private static string Cell(object? value) => value switch
    {
        null => Null,
        string text => Sql.Hex(text),
        double real => Sql.Digits(real),
        bool flag => flag ? "true" : "false",
        _ => Sql.Digits((long)value),
    };

    private static string Read(FieldType type, string cell) => type switch
    {
        FieldType.Text => $"decode(unhex({cell}), 'UTF-8')",
        FieldType.Whole => $"CAST({cell} AS BIGINT)",
        FieldType.Real => $"CAST({cell} AS DOUBLE)",
        _ => $"CAST({cell} AS BOOLEAN)",
    };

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
