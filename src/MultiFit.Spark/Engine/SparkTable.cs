using MultiFit.Engine;
using MultiFit.IO;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Choosing;

namespace MultiFit.Spark.Engine;

/// <summary>A request's inputs as views on Spark, with their schemas checked. Disposing of it drops the views.</summary>
internal sealed class SparkTable : IResolvedTable
{
    private readonly ISqlSession session;
    private readonly TableRequest request;
    private readonly SparkTuning tuning;
    private SourceViews views;

    private SparkTable(ISqlSession session, TableRequest request, SparkTuning tuning, SourceViews views) =>
        (this.session, this.request, this.tuning, this.views) = (session, request, tuning, views);

    public ScanColumns Columns => views.Sides([.. views.Values.Columns.Select(column => column.Info)]);

    public int? FileCount => null;

    public static SparkTable Resolve(
        ISqlSession session, TableRequest request, CancellationToken cancellation, SparkTuning? tuning = null)
    {
        ScanSource.Check(request);
        tuning ??= new SparkTuning();
        try
        {
            return new(session, request, tuning, SourceViews.Open(session, request, tuning, fileByFile: false, cancellation));
        }
        catch (EngineException error) when (MayReadFileByFile(error, request))
        {
            SourceViews views = Explained(() => SourceViews.Open(session, request, tuning, fileByFile: true, cancellation));
            return new(session, request, tuning, views);
        }
    }

    public IScanEngine Load(IProgress<double>? shareRead, CancellationToken cancellation) => Load(cancellation);

    public SparkEngine Load(CancellationToken cancellation)
    {
        try
        {
            return SparkEngine.Load(views, request, cancellation);
        }
        catch (EngineException error) when (MayReadFileByFile(error, request))
        {
            if (views.FileByFile)
                throw Unreadable(error);
        }

        views.Workspace.Dispose();
        views = Explained(() => SourceViews.Open(session, request, tuning, fileByFile: true, cancellation));
        return Explained(() => SparkEngine.Load(views, request, cancellation));
    }

    public void Dispose() => views.Workspace.Dispose();

    // Files that differ in column order or type, and line ends in fields, show only as a failure. Both can be read, more slowly.
    private static bool MayReadFileByFile(EngineException error, TableRequest request) =>
        error.IsUnreadableFile() && request.Table is null;

    private static T Explained<T>(Func<T> lastAttempt)
    {
        try
        {
            return lastAttempt();
        }
        catch (EngineException error) when (error.IsUnreadableFile())
        {
            throw Unreadable(error);
        }
    }

    private static InputException Unreadable(EngineException error) => new(
        $"Spark cannot read the input: {error.Cause().TrimEnd('.')}. In text, every row must have as many fields as the header. "
        + "A scan in process names the file and the line.",
        error);
}
