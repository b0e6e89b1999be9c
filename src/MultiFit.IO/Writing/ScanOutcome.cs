using MultiFit.Results;
using MultiFit.Text;

namespace MultiFit.IO.Writing;

/// <summary>Everything that one scan has to tell. A plain scan is a cohort of one sample, shown without the cohort's parts.</summary>
internal sealed record ScanOutcome(CohortResult All, bool IsCohort)
{
    public RunRecord? Run { get; init; }

    /// <summary>Warnings from outside the scan itself: the reader's, the checkpoint's and the baseline's.</summary>
    public IReadOnlyList<string> OtherWarnings { get; init; } = [];

    /// <summary>What changed since the baseline, if there was one.</summary>
    public IReadOnlyList<PairChange>? Changes { get; init; }

    public ScanResult First => All.First;

    public long Rows => All.Samples.Sum(sample => sample.Result.Rows);

    public long RowsDropped => All.Samples.Sum(sample => sample.Result.RowsDropped);

    public long Tested => All.Samples.Sum(sample => sample.Result.Tested);

    public bool CutShort => All.Samples.Any(sample => sample.Result.CutShort);

    /// <summary>What an alert is raised for: the dependent pairs of the samples that are rejected after adjusting across samples.</summary>
    public IEnumerable<(SampleResult Sample, PairSummary Pair)> DependentPairs => All.Samples
        .Where(sample => sample.RejectedByHolm)
        .SelectMany(sample => sample.Result.Pairs.Where(pair => pair.Dependent).Select(pair => (sample, pair)));

    public IReadOnlyList<string> Warnings => IsCohort ? [.. OtherWarnings, .. CohortWarnings()] : [.. OtherWarnings, .. First.Warnings];

    /// <summary>A sample's key as results show it; a plain scan has none.</summary>
    public string? KeyOf(SampleResult sample) => IsCohort ? sample.Label : null;

    // Each sample keeps its own warnings. Here the like ones are told once.
    private IEnumerable<string> CohortWarnings()
    {
        const int MostTold = 8, KeysNamed = 3;
        List<string> shared = ScanWarnings.OfOptions(First.Options);
        var alike = All.Samples
            .SelectMany(sample => sample.Result.Warnings.Except(shared).Select(warning => (sample.Label, Warning: warning)))
            .GroupBy(each => string.Concat(each.Warning.Split('\'').Select((part, i) => i % 2 == 1 ? part : WithoutFigures(part))))
            .ToList();
        foreach (var group in alike.Take(MostTold))
        {
            string likewise = group.Count() == 1 ? "" : $" Likewise {ValueText.FirstFew([.. group.Skip(1).Select(each => $"'{each.Label}'")], KeysNamed)}.";
            yield return $"Sample '{group.First().Label}': {group.First().Warning}{likewise}";
        }

        if (alike.Count > MostTold)
            yield return $"There are {ValueText.Count(alike.Count - MostTold, "more kind")} of warning. The JSON result has each sample's own.";
        foreach (string warning in shared)
            yield return warning;
    }

    private static string WithoutFigures(string text) => string.Concat(text.Where(letter => !char.IsAsciiDigit(letter) && letter != ','));
}
