using MultiFit.Engine;
using MultiFit.IO;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Values;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Rows;

/// <summary>What loading a source gives, from which an engine is made. It lasts until the source is disposed of.</summary>
/// <param name="View">The complete rows.</param>
/// <param name="Columns">The X and Y columns, with the kinds and labels that their values showed.</param>
/// <param name="Warnings">What the user should know about the reading.</param>
/// <param name="EngineName">Spark and its version.</param>
internal sealed record TypedRows(RowsView View, ScanColumns Columns, IReadOnlyList<string> Warnings, string EngineName);

/// <summary>
/// Turns a request into a view of rows, in two steps: <see cref="Resolve"/> makes no pass over them, and <see cref="Load"/> takes
/// their census. Disposing of it drops the views and leaves the session open.
/// </summary>
internal sealed class SparkSource : IDisposable
{
    private readonly Workspace workspace;
    private readonly TableRequest request;
    private readonly List<string> warnings = [];
    private List<ScanPart> parts = [];
    private string version = "";
    private bool fileByFile;

    private SparkSource(Workspace workspace, TableRequest request) => (this.workspace, this.request) = (workspace, request);

    /// <summary>As far as the schemas and the first lines tell.</summary>
    public ScanColumns Columns => Sides([.. new ValuesStatement(request, parts).Columns.Select(column => column.Info)]);

    public IReadOnlyList<KeyColumn> KeyColumns => parts[0].Selection.By;

    public static SparkSource Resolve(ISqlSession session, TableRequest request, SparkTuning tuning, CancellationToken cancellation)
    {
        ScanSource.Check(request);
        var source = new SparkSource(new Workspace(session, tuning), request);
        try
        {
            source.version = ((string)source.workspace.RunForOneRow("SELECT version() AS version", cancellation)[0]!).Split(' ')[0];
            source.parts = ScanSource.Open(source.workspace, request, false, source.warnings, cancellation);
            return source;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    public TypedRows Load(CancellationToken cancellation)
    {
        try
        {
            return TakeCensus(cancellation);
        }
        catch (EngineException error) when (error.IsUnreadableFile() && request.Table is null)
        {
            if (fileByFile)
            {
                throw new InputException(
                    $"Spark cannot read the input: {error.Cause().TrimEnd('.')}. In text, every row must have as many fields as the "
                    + "header. A scan in process names the file and the line.",
                    error);
            }
        }

        // Files that differ in column order or type, and line ends in fields, show only as a failure. Both can be read, more
        // slowly.
        workspace.Dispose();
        warnings.Clear();
        fileByFile = true;
        parts = ScanSource.Open(workspace, request, fileByFile, warnings, cancellation);
        return Load(cancellation);
    }

    public void Dispose() => workspace.Dispose();

    private ScanColumns Sides(ColumnInfo[] all) => new(all[..parts[0].Selection.X.Count], all[parts[0].Selection.X.Count..]);

    private TypedRows TakeCensus(CancellationToken cancellation)
    {
        var values = new ValuesStatement(request, parts);
        string view = values.Create(workspace, cancellation);
        if (parts.Exists(part => part.Source.Text is not null) || !request.Inputs.Any(InputPath.IsOnThisMachine))
            workspace.Cache(view, cancellation);
        Census census = CensusStatement.Run(workspace, view, values, cancellation);
        parts.ForEach(part => EmptyColumnsStatement.Check(workspace, part, census, request, warnings, cancellation));
        (view, ColumnInfo[] columns) = RowsStatement.Create(workspace, view, values, census, cancellation);

        foreach (ColumnInfo column in columns.Where(column => column.Kind == ColumnKind.Category))
            warnings.AddRange(LookAlikes.Warnings(column.Name, column.Labels!));
        warnings.AddRange(KeyColumn.Warnings(KeyColumns, census.Samples.Select(sample => sample.Key)));

        ScanColumns sides = Sides(columns);
        return new(new RowsView(workspace, view, sides.Layout, census.Samples), sides, warnings, $"spark {version}");
    }
}
