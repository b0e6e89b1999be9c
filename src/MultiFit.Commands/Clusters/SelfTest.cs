using MultiFit.Engine;
using MultiFit.InProcess;
using MultiFit.IO;
using MultiFit.Runtime;
using MultiFit.Spark;
using MultiFit.Spark.Engine;
using MultiFit.Spark.Sessions;

namespace MultiFit.Commands.Clusters;

/// <summary>Scans one table on both engines and compares every count.</summary>
/// <param name="Engine">The name and version of the Spark engine.</param>
/// <param name="Tables">The tables that the in-process engine tested.</param>
/// <param name="Difference">The first way in which Spark's answer differs, or null.</param>
internal sealed record SelfTest(string Engine, long Tables, string? Difference)
{
    public static SelfTest Run(ISqlSession session, SelfTestTable table, SparkTuning tuning, CancellationToken cancellation)
    {
        int[] x = [.. Enumerable.Range(0, table.XColumns)], y = [.. Enumerable.Range(table.XColumns, table.Columns - table.XColumns)];
        SampleAssignment? samples = table.Keys is null ? null : Independence.Assign(table.Keys);
        using var local = InProcessEngine.Of([.. x.Select(table.ColumnOf)], [.. y.Select(table.ColumnOf)], samples, new Workers(1, cancellation));

        using var workspace = new Workspace(session, tuning);
        var request = new TableRequest
        {
            Table = workspace.CreateView("selftest", $"AS\n{table.Query()}", cancellation),
            X = [.. x.Select(SelfTestTable.NameOf)],
            Y = [.. y.Select(SelfTestTable.NameOf)],
            By = table.Keys is null ? null : SelfTestTable.NameOf(table.Columns),
        };
        using var resolved = SparkTable.Resolve(session, request, cancellation, tuning with { TableHasNoFiles = true });
        using SparkEngine spark = resolved.Load(cancellation);

        (List<string> expected, long tested) = Answers(local, table, cancellation);
        List<string> actual;
        try
        {
            actual = Answers(spark, table, cancellation).Lines;
        }
        catch (EngineException error) when (error.IsRefusal() || error.InnerException is null)
        {
            // The table cannot have changed, so answers that contradict each other are the cluster's fault.
            return new(spark.Name, tested, error.Message);
        }

        return new(spark.Name, tested, expected.Append("nothing more").Zip(actual.Append("nothing more"))
            .Where(pair => pair.First != pair.Second)
            .Select(pair => $"expected {pair.First}, but Spark gave {pair.Second}")
            .FirstOrDefault());
    }

    private static (List<string> Lines, long Tested) Answers(IScanEngine engine, SelfTestTable table, CancellationToken cancellation)
    {
        IReadOnlyList<ScanResult> results = Scanner.Run(engine, table.Options, null, cancellation);
        var plotted = new DrawTask(0, 0, table.XColumns, [new(0, 0, double.NaN)], [new(table.XColumns, 1, 1480)], Share: 1);
        List<string> lines =
        [
            .. engine.Samples.Select(sample => $"sample '{sample.Key ?? "(none)"}' with {sample.Complete} of {sample.Total} rows complete"),
            .. results.SelectMany(result => result.Tables).Select(each =>
                $"{each.X.Name} by {each.Y.Name} in {each.Cuboid}: {each.Counts.N00},{each.Counts.N01}/{each.Counts.N10},{each.Counts.N11}"),
            .. engine.Draw([plotted], cancellation)[0].Select(row => $"the point ({row.X + 0.0}, {row.Y + 0.0})").Order(StringComparer.Ordinal),
        ];
        return (lines, results.Sum(result => result.Tested));
    }
}
