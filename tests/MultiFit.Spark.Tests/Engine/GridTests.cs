using System.Text.RegularExpressions;
using MultiFit.Engine;
using MultiFit.Grids;
using MultiFit.InProcess;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Tests;

/// <summary>The grids of a scan's complete rows, from which its strengths come.</summary>
public sealed class GridTests : IDisposable
{
    private const string Columns = $"""
        {Simulated.Pair}, i % 3 AS x2, CASE WHEN i % 9 > 0 THEN i * i % 77 END AS y2, 7 AS y3, CASE WHEN i % 4 = 0 THEN 'a'
        WHEN i < 9 THEN 'small' ELSE 'b' END AS k
        """;

    private readonly ScratchFolder folder = new();
    private readonly Recorder session = new();

    public void Dispose()
    {
        session.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(null, 5, 8_000_000, 1)]
    [InlineData("k", 2, 8_000_000, 1)]
    [InlineData("k", 2, 2_000, 4)]
    public void Grids_are_the_in_process_ones_in_one_statement_unless_too_large(string? by, int side, int cells, int statements)
    {
        TableRequest request = Engines.Request(Simulated.Parquet(folder["a.parquet"], Columns, 300), "x*", "y*") with { By = by };
        using InProcessEngine expected = Engines.InProcess(request);
        using TableEngine actual = Engines.Open(session, request, new SparkTuning { TileSide = side, CellsPerStatement = cells });

        Assert.Equal(Cells(expected), Cells(actual));
        Assert.Equal(statements, session.Log.Count(statement => Recorder.IsGrids(statement.Sql)));

        // Spark analyses a view anew at each mention, and a mention for each tile outgrew a driver's heap.
        IEnumerable<string> texts = session.Log.Select(statement => statement.Sql).Where(Recorder.IsGrids);
        Assert.All(texts, text => Assert.Single(Regex.Matches(text, @"\bmf_\w+")));
    }

    [Theory]
    [InlineData(Simulated.Pair, 121, 0)]
    [InlineData("i AS x, -i AS y", 120, 0)]
    [InlineData(Simulated.Pair, 120, 1)]
    public void A_table_that_changed_since_its_cuts_or_a_lost_row_is_an_error(string columns, int rows, int lost)
    {
        string file = Simulated.Parquet(folder["a.parquet"]);
        using TableEngine engine = Engines.Open(session, Engines.Request(file));
        session.Before = sql =>
        {
            if (Recorder.IsGrids(sql))
                Simulated.Parquet(file, columns, rows);
            return sql;
        };
        session.After = (sql, result) => Recorder.IsGrids(sql) ? [.. result.Skip(lost)] : result;
        string sign = lost > 0 ? "A result from Spark was cut short" : "The table changed";
        Assert.StartsWith(sign, Assert.Throws<EngineException>(() => Cells(engine)).Message);
    }

    // Each sample after the first leaves out one more pair.
    private static List<long[]> Cells(TableEngine engine)
    {
        CountLayout layout = engine.Columns.Layout;
        ColumnPair[] pairs =
        [
            .. from x in Enumerable.Range(0, layout.XColumns)
               from y in Enumerable.Range(layout.XColumns, layout.YColumns)
               select new ColumnPair(x, y),
        ];
        GridTask TaskOf(SampleCensus census, int sample)
        {
            ColumnToCut[] columns =
                [.. engine.Columns.All.Select((info, column) => new ColumnToCut(sample, column, info, census.Complete))];
            OrderedLeaves[] cut = LeafCutter.Cut(engine, columns, findGaps: false, default);
            return new(sample, [.. cut.Select(leaves => leaves.Map)], pairs[sample..]);
        }

        Grid[][] grids = engine.CountGrids([.. engine.Samples.Select(TaskOf)], default);
        return [.. grids.SelectMany(own => own).Select(grid => grid.Cells)];
    }
}
