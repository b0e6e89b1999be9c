using MultiFit.Engine;
using MultiFit.IO;
using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Spark.Values;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Paths;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Rows;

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
    private bool isSlowToRead;

    private SparkSource(Workspace workspace, SparkTraits traits, TableRequest request) =>
        (this.workspace, this.traits, this.request) = (workspace, traits, request);

    /// <summary>As far as the schemas and the first lines tell.</summary>
    public ScanColumns Columns => ScanColumns.Of(
        [.. KindGuesses.Guess(parts).Zip(Selection.All, (guess, column) => new TableColumn(guess.Info, column.Role))]);

    public IReadOnlyList<KeyColumn> KeyColumns => Selection.By;

    public string EngineName => $"spark {traits.Version}";

    private ColumnSelection Selection => parts[0].Selection;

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

    /// <summary>
    /// Some ways in which files differ, and line ends in fields, show only when a pass fails. All can be read, more slowly.
    /// </summary>
    public RowsView Load(CancellationToken cancellation)
    {
        isSlowToRead = parts.Exists(part => ReadingCost.IsHigh(workspace, part.Source, cancellation));
        bool hasNoFiles = sets.TrueForAll(set => set.Files.Count == 0);
        return NamingColons(() => TryLoad(lastTry: hasNoFiles, cancellation) ?? Reload(cancellation));
    }

    public void Dispose() => workspace.Dispose();

    private List<ScanPart> FindParts(CancellationToken cancellation)
    {
        if (request.Table is null)
        {
            var finder = new FileFinder(workspace, request, warnings, cancellation);
            listed = finder.Listed;
            sets = finder.Find();
            Func<InputFile, InputFile> named = FileColumn.Adder(request, sets.SelectMany(set => set.Files));
            sets = sets.ConvertAll(set => set with { Files = [.. set.Files.Select(named)] });
        }

        return new ScanSource(workspace, traits, request, cancellation).Open(sets);
    }

    private RowsView Reload(CancellationToken cancellation)
    {
        workspace.Dispose();
        parts = new ScanSource(workspace, traits, request, cancellation) { FileByFile = true }.Open(sets);
        return TryLoad(lastTry: true, cancellation)!;
    }

    private RowsView? TryLoad(bool lastTry, CancellationToken cancellation)
    {
        try
        {
            return CreateRows(cancellation);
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

    private void CheckFiles(Census census, CancellationToken cancellation)
    {
        warnings.AddRange(parts.Select(part => part.Source.Text?.Dialect.Warning).OfType<string>().Take(1));
        if (census.HasTotals)
            TotalsStatement.Check(workspace, parts, warnings, cancellation);
        var emptyColumns = new EmptyColumnsStatement(workspace, request, cancellation);
        parts.ForEach(part => emptyColumns.Check(part, census, warnings));
    }

    // Each correction of a column's kind costs another census, and a column is corrected at most twice.
    private (ValuesStatement Values, string View, Census Census) TakeCensus(ValueColumn[] guesses, CancellationToken cancellation)
    {
        var values = new ValuesStatement(request, parts, guesses);
        string view = values.Create(workspace, cancellation);

        // Where kinds may yet be corrected, only the finished rows are worth caching.
        if (isSlowToRead && !request.KeepsGaps)
            workspace.Cache(view, cancellation);
        Census census = CensusStatement.Run(workspace, view, values, cancellation);
        ValueColumn[] next = [.. guesses.Zip(Selection.All, (guess, column) => KindGuesses.Correct(guess, column, census))];
        return next.SequenceEqual(guesses) ? (values, view, census) : TakeCensus(next, cancellation);
    }

    private RowsView CreateRows(CancellationToken cancellation)
    {
        (ValuesStatement values, string view, Census census) = TakeCensus(KindGuesses.Guess(parts), cancellation);
        CheckFiles(census, cancellation);
        var statement = new RowsStatement(workspace, view, census, request.KeepsGaps, warnings, cancellation);
        (view, TableColumn[] read) = statement.Create(values, Selection.All);
        foreach (TableColumn column in read.Where(column => column.Info.Kind == ColumnKind.Category))
            warnings.AddRange(LookAlikes.Warnings(column.Info.Name, column.Info.Labels!));
        warnings.AddRange(KeyColumn.Warnings(KeyColumns, census.Samples.Select(sample => sample.Key)));

        TableColumn[] columns = [.. read, .. Selection.Unreadable];
        SampleCensus WithGaps(SampleCensus all) => new(null, all.Total, all.Total)
        {
            Missing = [.. columns.Select((column, i) => column.WhyLeftOut is null ? all.MissingIn(i) : all.Total)],
        };
        IReadOnlyList<SampleCensus> samples = request.KeepsGaps ? [WithGaps(census.Samples[0])] : census.Samples;
        var table = new TableCensus(columns, samples, request.KeepsGaps) { Warnings = warnings };
        return new RowsView(workspace, view, ScanColumns.Of(read).Layout, table)
        {
            IsWorthCaching = request.KeepsGaps && (isSlowToRead || statement.HasJoins),
            Sums = census.Sums,
        };
    }
}
