using MultiFit.Text;

namespace MultiFit.Pairs;

/// <summary>What the summary and the report both say of a table's pairs as a whole.</summary>
internal static class PairsText
{
    /// <summary>"58 of 78 pairs of columns are dependent".</summary>
    public static string Headline(PairsResult result)
    {
        int tested = result.OfValues.Count(), dependent = result.OfValues.Count(pair => pair.Dependent);
        if (tested == 0)
            return "No pair of columns has enough rows to be tested";
        if (result.Options.Target is { } target)
        {
            return dependent == 0
                ? $"No evidence that {target} depends on any of {ValueText.Count(tested, "column")}"
                : $"{target} depends on {ValueText.Count(dependent)} of {ValueText.Count(tested, "column")}";
        }

        string pairs = $"{ValueText.Count(tested, "pair")} of columns";
        return dependent == 0
            ? $"No evidence of dependence in {pairs}"
            : $"{ValueText.Count(dependent)} of {pairs} {(dependent == 1 ? "is" : "are")} dependent";
    }

    /// <summary>The rows and columns that the verdict rests on, and its level.</summary>
    public static string Scope(PairsResult result)
    {
        string untested = result.Untested == 0
            ? ""
            : $" {ValueText.Count(result.Untested, "pair")} had too few rows, or too few outside one value, for a test.";
        return $"{ValueText.Count(result.Rows, "row")} and {ValueText.Count(result.Columns.Count, "column")}. "
            + "Each pair uses the rows that have both values; "
            + $"α = {ValueText.Number(result.Options.Alpha)} over all pairs.{untested}";
    }

    /// <summary>What follows the name of a pair that most rows are not in, whose strength speaks only for the rest.</summary>
    public static string FewRows(PairsResult result, TestedPair pair) =>
        2 * pair.Rows < result.Rows ? $" (in {ValueText.Count(pair.Rows, "row")})" : "";
}
