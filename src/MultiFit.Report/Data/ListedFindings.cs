using MultiFit.Engine;
using MultiFit.Plotting;

namespace MultiFit.Report.Data;

/// <summary>
/// The findings that a report lists, with rows to plot for the first of them. It holds all that a report needs of the engine, so
/// writing the report asks nothing more.
/// </summary>
/// <param name="All">The findings, in the order of their numbers.</param>
/// <param name="MainCount">Of the first so many, those that repeat no other are shown at once.</param>
internal sealed record ListedFindings(IReadOnlyList<Finding> All, int MainCount)
{
    private const int MostOfAScan = 500, MainOfAScan = 6;
    private const int MostOfACohort = 150, MainOfACohort = 2;
    private const int MostPlotted = 20;

    // At 21⅓ bytes a row, half of the file.
    private const int RowsInAll = 72_000;
    private const int MostRowsOfAKind = 2_000;

    /// <summary>The rows of the first findings; null if the report is to hold no individual row.</summary>
    public IReadOnlyList<FindingPoints>? Points { get; private init; }

    public static ListedFindings Of(ScanResult result) => new(FindingChoice.Of(result, MostOfAScan), MainOfAScan);

    public static ListedFindings Of(CohortResult cohort) => new(FindingChoice.Of(cohort, MostOfACohort), MainOfACohort);

    /// <summary>Asks the engine that was scanned for the rows to plot.</summary>
    public ListedFindings WithRows(IScanEngine engine, CancellationToken cancellation)
    {
        List<TestedTable> plotted = [.. All.Take(MostPlotted).Select(each => each.Table).TakeWhile(table => table.IsReported)];
        int rowsOfAKind = Math.Min(MostRowsOfAKind, RowsInAll / 3 / Math.Max(1, plotted.Count));

        // An engine gives about as many rows as asked, in any order. Sorting keeps the file the same from run to run.
        PointSample Thin(PointSample kind) =>
            kind with { Rows = Spread.Evenly<DrawnRow>([.. kind.Rows.OrderBy(row => (row.X, row.Y))], rowsOfAKind) };

        IReadOnlyList<FindingPoints> drawn = FindingPoints.Draw(engine, plotted, rowsOfAKind, cancellation);
        return this with
        {
            Points = [.. drawn.Select(each => new FindingPoints(Thin(each.InCuboid), Thin(each.InSlice), Thin(each.Rest)))],
        };
    }
}
