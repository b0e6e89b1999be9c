using System.Globalization;
using System.Text.Json;
using MultiFit.InProcess;
using MultiFit.Runtime;

namespace MultiFit.Tests;

public sealed class OracleTests
{
    [Theory]
    [MemberData(nameof(OracleCase.Names), MemberType = typeof(OracleCase))]
    public void Every_counting_path_gives_the_expected_tables(string name)
    {
        var known = new OracleCase(name);
        List<Dictionary<string, string>> rows = OracleCase.ReadRows(known.DataFile);
        string? Flag(string flag) => known.Arguments.SkipWhile(argument => argument != flag).ElementAtOrDefault(1);
        int? Whole(string flag) => Flag(flag) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
        Column Read(string column) => new(column, rows.Select(row => OracleCase.Number(row[column])).ToArray());
        Column[] Side(string flag) => [.. Flag(flag)!.Split(',').Select(Read)];
        var options = new ScanOptions
        {
            ExhaustiveResolution = Whole("--exhaustive-resolution"),
            MaxResolution = Whole("--max-resolution"),
            Threshold = Flag("--threshold") is { } threshold ? OracleCase.Number(threshold) : null,
            Top = Whole("--top"),
            EarlyStop = known.Arguments.Contains("--early-stop"),
            Test = Enum.Parse<TableTest>(Flag("--test")?.Replace("-", "") ?? "fisher", ignoreCase: true),
            Partition = Enum.Parse<PartitionRule>(Flag("--partition") ?? "rank", ignoreCase: true),
            MinTable = Whole("--min-table"),
            MinRow = Whole("--min-row"),
            MinColumn = Whole("--min-column"),
        };

        for (CountingPath path = CountingPath.Scalar; path <= BitKernels.Widest; path++)
        {
            using var engine = InProcessEngine.Of(Side("--x"), Side("--y"), null, new Workers(null, default));
            engine.Path = path;
            ScanResult result = Scanner.Run(engine, options, null, default)[0];

            known.AssertTables(result.Tables.Select(AsRow));
            OracleCase.AssertFigures(known.Expected, JsonSerializer.SerializeToElement(new
            {
                rows = result.Rows,
                rowsDropped = result.RowsDropped,
                tested = result.Tested,
                holistic = Figures(result.Holistic),
                resolutionSpecific = Figures(result.ResolutionSpecific),
            }));
        }
    }

    private static object Figures(PValues p) => new { p = p.P.Value, log10P = p.P.Log10, pCorrected = p.Corrected?.Value };

    private static Dictionary<string, string> AsRow(TestedTable table) => new()
    {
        ["resolution"] = $"{table.Resolution}",
        ["cuboid"] = table.Cuboid,
        ["x"] = table.X.Name,
        ["y"] = table.Y.Name,
        ["n00"] = $"{table.Counts.N00}",
        ["n01"] = $"{table.Counts.N01}",
        ["n10"] = $"{table.Counts.N10}",
        ["n11"] = $"{table.Counts.N11}",
        ["p"] = $"{table.P.Value}",
        ["log10_p"] = $"{table.P.Log10}",
        ["p_corrected"] = $"{table.PCorrected?.Value}",
        ["p_adjusted"] = $"{table.PAdjusted.Value}",
    };
}
