using MultiFit.Engine;
using MultiFit.IO;
using MultiFit.Spark.Rows;
using MultiFit.Spark.Sessions;
using MultiFit.Tables.Choosing;

namespace MultiFit.Spark.Engine;

/// <summary>A request's inputs as views on Spark, with their schemas checked. Disposing of it drops the views.</summary>
internal sealed class SparkTable(SparkSource source) : IResolvedTable
{
    public ScanColumns Columns => source.Columns;

    public int? FileCount => null;

    public static SparkTable Resolve(
        ISqlSession session, TableRequest request, CancellationToken cancellation, SparkTuning? tuning = null) =>
        new(SparkSource.Resolve(session, request, tuning ?? new SparkTuning(), cancellation));

    public IScanEngine Load(IProgress<double>? shareRead, CancellationToken cancellation) => Load(cancellation);

    public SparkEngine Load(CancellationToken cancellation) => new(source.Load(cancellation));

    public IPairsEngine LoadPairs(IProgress<double>? shareRead, CancellationToken cancellation) =>
        throw new NotSupportedException();

    public void Dispose() => source.Dispose();
}
