using MultiFit.Engine;
using MultiFit.Folds;
using MultiFit.InProcess;
using MultiFit.Partitions;
using MultiFit.Runtime;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Kernels;

/// <summary>What counts the rows on the executors.</summary>
internal enum SparkKernel
{
    /// <summary>Whichever is faster for each pass, and SQL where the other cannot run.</summary>
    Auto,

    /// <summary>This program.</summary>
    Native,

    /// <summary>Spark itself.</summary>
    Sql,
}

/// <summary>The distributed plan with this program on the executors. What SQL does better, it leaves to the SQL engine.</summary>
internal sealed class KernelEngine : TableEngine
{
    // Spark groups a few columns' rows by a few cuts in a third of the time that it takes to turn them into Arrow. With more cuts
    // or columns, the groups no longer fit its fast hash table.
    private const int MostColumnsForSql = 6, FinestResolutionForSql = 2, MostGridsForSql = 3;

    private readonly TableEngine sql;
    private readonly RowsView rows;
    private readonly bool isAuto;
    private readonly Executors executors;
    private readonly FoldPlanner folds;
    private readonly Dictionary<int, SampleAnswers> answersOfSample = [];
    private bool sqlIsFaster;
    private bool hasFallenBack;

    /// <summary>It owns <paramref name="sql"/>. Rows in play are fetched if they fit <paramref name="bytesToKeep"/>.</summary>
    public KernelEngine(TableEngine sql, RowsView rows, SparkKernel asked, long bytesToKeep, int? threads)
        : base(sql.Name, sql.Census)
    {
        (this.sql, this.rows, isAuto) = (sql, rows, asked == SparkKernel.Auto);
        executors = new Executors(rows, bytesToKeep);
        folds = new FoldPlanner(executors, rows.Known, rows.Workspace.Tuning.Folds, threads);
        sqlIsFaster = isAuto && rows.Columns <= MostColumnsForSql && rows.Samples.Count == 1;
    }

    /// <summary>Hears why the rest is done in SQL, if it comes to that.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>Native if any pass has been.</summary>
    public SparkKernel Taken => executors.Passes > 0 ? SparkKernel.Native : SparkKernel.Sql;

    public override LookAhead LookAhead =>
        (TakesSql ? sql.LookAhead! : folds.LookAhead) with { HasAnswers = answersOfSample.ContainsKey };

    private bool TakesSql => sqlIsFaster || hasFallenBack;

    public override void Expect(ScanOptions options, CancellationToken cancellation)
    {
        sqlIsFaster &= options is { Search: Search.Paper, AutoExhaustiveResolution: false }
            && !(options.ExhaustiveResolution > FinestResolutionForSql);
        answersOfSample.Clear();
        if (Samples.Count == 1)
        {
            if (WillGoDeep(options, cancellation))
            {
                sqlIsFaster = false;
                folds.ExpectDepth();
            }

            return;
        }

        var scans = WholeSampleScans.Of(rows.Known, options, rows.Workspace.Tuning.ValuesOfWholeSample);
        if (scans.Scope.Samples.Length == 0)
            return;
        foreach (SampleAnswers answers in Either(() => executors.Run(scans, cancellation), () => []))
        {
            answersOfSample[answers.Sample] = answers;
            answers.Ties.ForEach(each => rows.Known.Remember(answers.Sample, each.Column, each.Tie));
        }
    }

    public override int LevelsCountedAhead(IReadOnlyList<CountTask> tasks)
    {
        sqlIsFaster &= tasks[0].Cuboids.Resolution <= FinestResolutionForSql;
        CountTask[] open = [.. tasks.Where(task => !answersOfSample.ContainsKey(task.Sample))];
        return open.Length == 0 ? 0 : TakesSql ? sql.LevelsCountedAhead(open) : folds.LevelsCountedAhead(open);
    }

    public override Tie[] FindTies(IReadOnlyList<SortedPosition> positions, CancellationToken cancellation) => Either(
        () => rows.Known.FindTies(positions, unknown => folds.FindTies(unknown, cancellation)),
        () => sql.FindTies(positions, cancellation));

    public override long[][] Count(IReadOnlyList<CountTask> tasks, CancellationToken cancellation) => RecallOrAsk(
        tasks,
        task => answersOfSample.GetValueOrDefault(task.Sample)?.TakeCounts(task.Cuboids),
        open => Either(() => folds.Count(open, cancellation), () => sql.Count(open, cancellation)));

    public override Grid[][] CountGrids(IReadOnlyList<GridTask> tasks, CancellationToken cancellation)
    {
        bool areFew = isAuto && tasks.Sum(task => task.Pairs.Count) <= MostGridsForSql;
        sqlIsFaster &= areFew;
        return RecallOrAsk(
            tasks,
            task => answersOfSample.GetValueOrDefault(task.Sample)?.GridsOf(task),
            open => areFew
                ? sql.CountGrids(open, cancellation)
                : Either(() => folds.CountGrids(open, cancellation), () => sql.CountGrids(open, cancellation)));
    }

    public override IReadOnlyList<DrawnRow>[] Draw(IReadOnlyList<DrawTask> tasks, CancellationToken cancellation) =>
        sql.Draw(tasks, cancellation);

    public override TableRows FetchRows(RowsTask task, CancellationToken cancellation) => sql.FetchRows(task, cancellation);

    public override string Fingerprint(CancellationToken cancellation) => sql.Fingerprint(cancellation);

    public override void Dispose()
    {
        sql.Dispose();
        base.Dispose();
    }

    private static TAnswer[] RecallOrAsk<TTask, TAnswer>(
        IReadOnlyList<TTask> tasks, Func<TTask, TAnswer?> recall, Func<TTask[], TAnswer[]> ask)
        where TAnswer : class
    {
        TAnswer?[] known = [.. tasks.Select(recall)];
        TTask[] open = [.. tasks.Where((_, i) => known[i] is null)];
        var asked = new Queue<TAnswer>(open.Length > 0 ? ask(open) : []);
        return Array.ConvertAll(known, answer => answer ?? asked.Dequeue());
    }

    // A dependence that the first rows already show will lead the scan of many more far down. It affects speed alone.
    private bool WillGoDeep(ScanOptions options, CancellationToken cancellation)
    {
        bool mayGoDeep = !options.EarlyStop && !(options.MaxResolution <= FinestResolutionForSql);
        if (!mayGoDeep || rows.Count < rows.Workspace.Tuning.RowsWorthAPilot || executors.BytesToKeep == 0)
            return false;
        TableRows first = sql.FetchRows(PickedRowsStatement.FirstRows(rows), cancellation);
        var table = new LoadedTable(Census.Columns, [.. first.Columns], first.Count, KeepsGaps: false);
        var coarse = new ScanOptions { MaxResolution = 0, Alpha = 1e-9 };
        using var pilot = InProcessEngine.Open(table, new Workers(1, cancellation));
        return first.Count > 0 && Scanner.Run(pilot, coarse, null, cancellation)[0].Rejected;
    }

    private T Either<T>(Func<T> byKernel, Func<T> bySql)
    {
        try
        {
            if (!TakesSql)
                return byKernel();
        }
        catch (EngineException error) when (isAuto && error.IsRefusal())
        {
            // A fault of the table itself will show again.
            hasFallenBack = true;
            Note?.Invoke($"Counting in SQL, since the native kernels cannot run: {error.Cause()}");
        }

        return bySql();
    }
}
