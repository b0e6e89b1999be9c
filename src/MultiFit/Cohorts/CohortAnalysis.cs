using MultiFit.Engine;
using MultiFit.Statistics;

namespace MultiFit.Cohorts;

/// <summary>Makes a cohort of samples that were scanned each as if alone.</summary>
internal static class CohortAnalysis
{
    public static CohortResult Of(IReadOnlyList<SampleCensus> samples, IReadOnlyList<ScanResult> results)
    {
        // A sample that could not be tested is no test, and must not make the others' adjustments harsher.
        ScanResult[] tested = [.. results.Where(result => result.Tested > 0)];
        double[] holm = Array.ConvertAll(tested, result => result.P.Log);
        double[] falseDiscovery = [.. holm];
        Adjustments.HolmInPlace(holm, holm.Length);
        Adjustments.BenjaminiHochbergInPlace(falseDiscovery);
        int next = 0;
        return new CohortResult([.. results.Select((result, i) => result.Tested == 0
            ? new SampleResult(samples[i].Key, result, null, null)
            : new SampleResult(samples[i].Key, result, new PValue(holm[next]), new PValue(falseDiscovery[next++])))]);
    }
}
