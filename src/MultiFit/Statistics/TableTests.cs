namespace MultiFit.Statistics;

internal static class TableTests
{
    public static bool HasCorrection(this TableTest test) => test != TableTest.Normal;

    /// <summary>The logarithms of p and of the corrected p, which is p again for a test with no correction.</summary>
    public static (double LogP, double LogCorrected) Apply(this TableTest test, TableCounts table)
    {
        switch (test)
        {
            case TableTest.Fisher:
                return FisherTest.Of(table);
            case TableTest.ChiSquare:
                return ApproximateTests.ChiSquareTest(Hypergeometric.Canonical(table));
            case TableTest.LikelihoodRatio:
                return ApproximateTests.LikelihoodRatioTest(Hypergeometric.Canonical(table));
            default:
                double logP = ApproximateTests.NormalTest(Hypergeometric.Canonical(table));
                return (logP, logP);
        }
    }
}
