using MultiFit.Spark.Files;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Spark.Values;
using MultiFit.Tables.Dialects;

namespace MultiFit.Spark.Rows;

/// <summary>
/// Judges the rows of text that are labelled as totals. In process, a file's only such row is left out if it is the last, which
/// Spark cannot tell. Several in one file are data.
/// </summary>
internal static class TotalsStatement
{
    public static void Check(Workspace workspace, List<ScanPart> parts, List<string> warnings, CancellationToken cancellation)
    {
        foreach (ScanPart part in parts.Where(part => part.Source.Text is not null))
        {
            SourcePart source = part.Source;
            bool several = source.Files.Count > 1;
            if (several && !part.Traits.HasFileNameFunction(source.From, cancellation))
                throw Unclear(source);
            string sql = $"""
                SELECT min(n) AS fewest FROM (SELECT count(*) AS n FROM (SELECT {(several ? "input_file_name()" : "''")} AS file
                  FROM {source.From} WHERE {TextCleaning.IsTotals(source)}) AS labelled GROUP BY file) AS files
                """;
            if (workspace.RunForOneRow(sql, cancellation)[0] is long fewest)
                warnings.Add(fewest > 1 ? TotalsRow.KeptWarning(source.Name) : throw Unclear(source));
        }
    }

    private static InputException Unclear(SourcePart source) => new(
        $"{source.Name}: a row is labelled as a total, and Spark cannot tell whether it sums up the others. "
        + $"To scan it as data, add --footer 0. To leave it out, use --where. {TextHead.ConvertAdvice}");
}
