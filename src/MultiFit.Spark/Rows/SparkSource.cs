using MultiFit.Engine;
using MultiFit.IO;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Values;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Paths;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Rows;

/// <summary>What loading a source gives, from which an engine is made. It lasts until the source is disposed of.</summary>
/// <param name="View">The complete rows.</param>
/// <param name="Columns">The X and Y columns, with the kinds and labels that their values showed.</param>
/// <param name="Warnings">What the user should know about the reading.</param>
/// <param name="EngineName">Spark and its version.</param>
internal sealed record TypedRows(RowsView View, ScanColumns Columns, IReadOnlyList<string> Warnings, string EngineName);

/// <summary>
/// Turns a request into a view of rows, in two steps: <see cref="Resolve"/> makes no pass over them, and <c>Load</c> takes
/// their census. Disposing of it drops the views and leaves the session open.
/// </summary>
internal sealed class SparkSource : IDisposable
{
    private readonly Workspace workspace;
    private readonly TableRequest request;
    private readonly List<string> warnings = [];
    private readonly SparkTraits traits;
    private List<InputFile> listed = [];
    private List<FileSet> sets = [];
    private List<ScanPart> parts = [];

    private SparkSource(Workspace workspace, SparkTraits traits, TableRequest request) =>
        (this.workspace, this.traits, this.request) = (workspace, traits, request);

    /// <summary>As far as the schemas and the first lines tell.</summary>
    public ScanColumns Columns => Sides([.. FirstReading().Columns.Select(column => column.Info)]);

    public IReadOnlyList<KeyColumn> KeyColumns => parts[0].Selection.By;

    private string EngineName => $"spark {traits.Version}";

    private bool IsSlowToRead =>
        parts.Exists(part => part.Source.Text is not null) || !request.Inputs.Any(InputPath.IsOnThisMachine);

    public static SparkSource Resolve(
        ISqlSession session, TableRequest request, SparkTuning tuning, CancellationToken cancellation)
    {
        ScanSource.Check(request);
        var workspace = new Workspace(session, tuning);
        try
        {
            var source = new SparkSource(workspace, SparkTraits.Ask(workspace, cancellation), request);
            source.parts = source.NamingColons(() => source.FindParts(cancellation));
            return source;
        }
        catch
        {
            workspace.Dispose();
            throw;
        }
    }

    public TypedRows Load(CancellationToken cancellation) => Load(ScanRows, cancellation);

    /// <summary>In place of <see cref="Load(CancellationToken)"/>, for a request of pairs.</summary>
    public PairRows LoadPairs(CancellationToken cancellation) => Load(AllRows, cancellation);

    public void Dispose() => workspace.Dispose();

    private List<ScanPart> FindParts(CancellationToken cancellation)
    {
        if (request.Table is null)
        {
            var finder = new FileFinder(workspace, request, warnings, cancellation);
            listed = finder.Listed;
            sets = finder.Find();
        }

        return new ScanSource(workspace, traits, request, cancellation).Open(sets);
    }

    // Some ways in which files differ, and line ends in fields, show only when a pass fails. All can be read, more slowly.
    private T Load<T>(Func<CancellationToken, T> read, CancellationToken cancellation)
        where T : class
    {
        bool hasNoFiles = sets.TrueForAll(set => set.Files.Count == 0);
        return NamingColons(() => TryLoad(read, lastTry: hasNoFiles, cancellation) ?? Reload(read, cancellation));
    }

    private T Reload<T>(Func<CancellationToken, T> read, CancellationToken cancellation)
        where T : class
    {
        workspace.Dispose();
        parts = new ScanSource(workspace, traits, request, cancellation) { FileByFile = true }.Open(sets);
        return TryLoad(read, lastTry: true, cancellation)!;
    }

    private T? TryLoad<T>(Func<CancellationToken, T> read, bool lastTry, CancellationToken cancellation)
        where T : class
    {
        try
        {
            return read(cancellation);
        }
        catch (EngineException error) when (error.IsUnreadableFile())
        {
            var search = new DamageSearch(workspace, request, parts, cancellation);
            search.AmongNamed(error);
            if (!lastTry)
                return null;
            search.AmongAll();
            throw FileFaults.Unreadable($"a file of {InputFile.Few([.. parts.Select(part => part.Source.Name)])}", null, error);
        }
    }

    private T NamingColons<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (EngineException error) when (FileFaults.OfColon(error, listed, request.Inputs) is { } refusal)
        {
            throw refusal;
        }
    }

    private ScanColumns Sides(ColumnInfo[] all) => new(all[..parts[0].Selection.X.Count], all[parts[0].Selection.X.Count..]);

    private ValuesStatement FirstReading() => new(request, parts, request.Pairs is null ? null : PairKinds.Guess(parts));

    private void CheckFiles(Census census, CancellationToken cancellation)
    {
        warnings.AddRange(parts.Select(part => part.Source.Text?.Dialect.Warning).OfType<string>().Take(1));
        if (census.HasTotals)
            TotalsStatement.Check(workspace, parts, warnings, cancellation);
        var emptyColumns = new EmptyColumnsStatement(workspace, request, cancellation);
        parts.ForEach(part => emptyColumns.Check(part, census, warnings));
    }

    // Each correction of a column's kind costs another census, and a column is corrected at most twice.
    private PairRows AllRows(CancellationToken cancellation)
    {
        ColumnSelection selection = parts[0].Selection;
        ValuesStatement values = FirstReading();
        string view;
        Census census;
        while (true)
        {
            view = values.Create(workspace, cancellation);
            census = CensusStatement.Run(workspace, view, values, cancellation);
            ValueColumn[] next = [.. values.Columns.Zip(selection.All, (guess, own) => PairKinds.Correct(guess, own, census))];
            if (next.SequenceEqual(values.Columns))
                break;
            values = new ValuesStatement(request, parts, next);
        }

        CheckFiles(census, cancellation);
        var statement = new PairRowsStatement(workspace, view, census, warnings, cancellation);
        (RowsView rows, ColumnCensus[] columns) = statement.Create(values.Columns, selection.All);
        return new(rows, [.. columns, .. selection.Unreadable], warnings, EngineName)
        {
            IsWorthCaching = IsSlowToRead || statement.HasJoins,
        };
    }

    private TypedRows ScanRows(CancellationToken cancellation)
    {
        ValuesStatement values = FirstReading();
        string view = values.Create(workspace, cancellation);
        if (IsSlowToRead)
            workspace.Cache(view, cancellation);
        Census census = CensusStatement.Run(workspace, view, values, cancellation);
        CheckFiles(census, cancellation);
        (view, ColumnInfo[] columns) = RowsStatement.Create(workspace, view, values, census, cancellation);

        foreach (ColumnInfo column in columns.Where(column => column.Kind == ColumnKind.Category))
            warnings.AddRange(LookAlikes.Warnings(column.Name, column.Labels!));
        warnings.AddRange(KeyColumn.Warnings(KeyColumns, census.Samples.Select(sample => sample.Key)));

        ScanColumns sides = Sides(columns);
        return new(new RowsView(workspace, view, sides.Layout, census.Samples), sides, warnings, EngineName);
    }
}
