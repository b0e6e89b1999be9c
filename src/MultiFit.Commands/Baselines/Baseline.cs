using System.Text.Json;
using MultiFit.IO.Writing;
using MultiFit.Text;

namespace MultiFit.Commands.Baselines;

/// <summary>The dependent pairs of an earlier result.json, to compare a scan with.</summary>
internal sealed class Baseline
{
    private readonly bool isCohort;

    // By sample (the key "" for a plain scan), each significant pair with its largest effect.
    private readonly Dictionary<(string Key, bool IsNull), List<(string X, string Y, double Effect)>> samples = [];

    private Baseline(JsonElement result)
    {
        isCohort = result.TryGetProperty("groups", out JsonElement groups);
        foreach (JsonElement sample in isCohort ? [.. groups.EnumerateArray()] : (JsonElement[])[result])
        {
            bool counts = sample.GetProperty(isCohort ? "rejectedHolm" : "rejected").GetBoolean();
            samples[isCohort ? (Text(sample, "key"), sample.GetProperty("keyIsNull").GetBoolean()) : ("", true)] = !counts ? [] :
                [.. sample.GetProperty("pairs").EnumerateArray()
                    .Select(pair => (Text(pair, "x"), Text(pair, "y"), pair.GetProperty("largestEffect").GetDouble()))];
        }
    }

    public static Baseline Parse(string json, string name, bool forCohort)
    {
        Baseline baseline;
        try
        {
            using var document = JsonDocument.Parse(json);
            int version = document.RootElement.GetProperty("formatVersion").GetInt32();
            if (version > ResultJson.FormatVersion)
                throw new InputException($"The baseline '{name}' has format version {version}, which needs a newer multifit.");
            baseline = new Baseline(document.RootElement);
        }
        catch (Exception exception) when (exception is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException($"The baseline '{name}' is not a whole result.json written by multifit.", exception);
        }

        return baseline.isCohort == forCohort
            ? baseline
            : throw new InputException($"The baseline '{name}' is of a {Kind(baseline.isCohort)}, and this is a {Kind(forCohort)}.");
    }

    /// <summary>
    /// Adds the changes to an outcome. Today's --min-odds-ratio judges both runs, so moving it is no change. A pair that was dependent and
    /// was not tested now is not known to have stopped: that is a warning.
    /// </summary>
    public ScanOutcome Compare(ScanOutcome outcome)
    {
        var changes = new List<PairChange>();
        int wereDependent = samples.Values.Sum(pairs => pairs.Count(pair => pair.Effect >= outcome.First.Options.MinOddsRatio)), compared = 0;
        foreach (SampleResult sample in outcome.All.Samples)
        {
            HashSet<(string, string)> before = [.. samples.GetValueOrDefault((outcome.KeyOf(sample) ?? "", sample.Key is null), [])
                .Where(pair => pair.Effect >= sample.Result.Options.MinOddsRatio).Select(pair => (pair.X, pair.Y))];
            foreach (PairSummary pair in sample.Result.Pairs.Where(pair => pair.Tested > 0))
            {
                bool was = before.Contains((pair.X.Name, pair.Y.Name)) || before.Contains((pair.Y.Name, pair.X.Name));
                compared += was ? 1 : 0;
                if (was != (pair.Dependent && sample.RejectedByHolm))
                    changes.Add(
                        new PairChange(outcome.KeyOf(sample), pair.X.Name, pair.Y.Name, was ? ChangeKind.NoLongerDependent : ChangeKind.BecameDependent));
            }
        }

        string[] unknown = wereDependent == compared ? [] :
            [$"This scan did not test {ValueText.Count(wereDependent - compared, "column pair")} that the baseline found dependent, so no change is reported there."];
        return outcome with { Changes = changes, OtherWarnings = [.. outcome.OtherWarnings, .. unknown] };
    }

    private static string Text(JsonElement owner, string name) => owner.GetProperty(name).GetString() ?? throw new FormatException($"{name} is null.");

    private static string Kind(bool cohort) => cohort ? "cohort scan" : "scan of one sample";
}
