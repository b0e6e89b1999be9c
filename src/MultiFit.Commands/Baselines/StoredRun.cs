using System.Text.Json;
using MultiFit.IO.Writing;

namespace MultiFit.Commands.Baselines;

/// <summary>The names of two columns, whichever of them was X.</summary>
internal readonly record struct NamePair(string X, string Y)
{
    public NamePair Sorted => string.CompareOrdinal(X, Y) <= 0 ? this : new NamePair(Y, X);

    public override string ToString() => $"{X} and {Y}";
}

/// <summary>A pair that a result lists. Release 1.0.0 gave no <paramref name="Strength"/>.</summary>
internal sealed record StoredPair(NamePair Columns, bool Dependent, double? Strength, double? LargestEffect, long? Rows)
{
    /// <summary>Whether a column is the flag of another's missing values, which comes and goes with them.</summary>
    public bool OfGaps { get; init; }
}

/// <summary>A sample of a result. A plain scan has one, with no <paramref name="Group"/>.</summary>
internal sealed record StoredSample(string? Group, long Rows, long Dropped, bool Tested, bool Rejected, List<StoredPair> Pairs)
{
    /// <summary>Whether this is the sample of the rows with no key, whose label a real key may share.</summary>
    public bool KeyIsNull { get; init; }

    public double DroppedShare => (double)Dropped / Math.Max(1, Rows + Dropped);
}

/// <summary>What comparing needs of a result.json, of this release or an earlier one.</summary>
internal sealed record StoredRun(string Path, RunLabel Label, string? Id, string Started, IReadOnlyList<StoredSample> Samples)
{
    /// <summary>Why <c>pairs</c> left each of some columns out.</summary>
    public Dictionary<string, string> LeftOut { get; } = [];

    public bool IsCohort => Samples is not [{ Group: null }];

    public long AllRows => Samples.Sum(sample => sample.Rows + sample.Dropped);

    public double DroppedShare => (double)Samples.Sum(sample => sample.Dropped) / Math.Max(1, AllRows);

    public bool IsOfPairs => Label.Command == "pairs";

    public bool HasStrengths =>
        Samples.SelectMany(sample => sample.Pairs).All(pair => !pair.Dependent || pair.Strength is not null);

    public string Kind => KindOf(Label.Command, IsCohort);

    public static string KindOf(string command, bool isCohort) =>
        command == "pairs" ? "search of all pairs" : isCohort ? "cohort scan" : "scan of one sample";

    public static StoredRun Parse(string json, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            int version = document.RootElement.GetProperty("formatVersion").GetInt32();
            return version <= ResultJson.FormatVersion
                ? Read(document.RootElement, path)
                : throw new InputException($"The baseline '{path}' has format version {version}, which needs a newer multifit.");
        }
        catch (Exception error) when (JsonFaults.IsOne(error))
        {
            throw new InputException($"The baseline '{path}' is not a whole result.json written by multifit.", error);
        }
    }

    private static StoredRun Read(JsonElement result, string path)
    {
        JsonElement? run = Optional(result, "run");
        var label = new RunLabel(
            Optional(result, "command")?.GetString() ?? "scan",
            Optional(run, "scan")?.GetString(),
            [.. Texts(Optional(result, "x")), .. Texts(Optional(result, "y"))],
            Texts(Optional(run, "arguments")),
            [.. Optional(run, "parameters")?.EnumerateObject().Select(parameter => $"{parameter.Value}") ?? []],
            Optional(run, "where")?.GetString(),
            Texts(Optional(run, "inputs")));
        StoredSample[] samples = Optional(result, "groups") is { } groups
            ? [.. groups.EnumerateArray().Select(group => SampleOf(group, Text(group, "key"), "rejectedHolm"))]
            : [SampleOf(result, null, "rejected")];
        string started = Optional(run, "started")?.GetString() ?? "";
        var stored = new StoredRun(path, label, Optional(run, "id")?.GetString(), started, samples);
        foreach (JsonElement column in Optional(result, "leftOut")?.EnumerateArray().ToArray() ?? [])
            stored.LeftOut[Text(column, "column")] = Text(column, "reason");
        return stored;
    }

    private static StoredSample SampleOf(JsonElement sample, string? group, string rejected) => new(
        group,
        sample.GetProperty("rows").GetInt64(),
        Optional(sample, "rowsDropped")?.GetInt64() ?? 0,
        sample.GetProperty("tested").GetInt64() > 0,
        sample.GetProperty(rejected).GetBoolean(),
        [.. sample.GetProperty("pairs").EnumerateArray().Select(PairOf)])
    {
        KeyIsNull = Optional(sample, "keyIsNull")?.GetBoolean() == true,
    };

    private static StoredPair PairOf(JsonElement pair) => new(
        new NamePair(Text(pair, "x"), Text(pair, "y")),
        pair.GetProperty("dependent").GetBoolean(),
        Optional(pair, "strength")?.GetDouble(),
        Optional(pair, "largestEffect")?.GetDouble(),
        Optional(pair, "rows")?.GetInt64())
    {
        OfGaps = Optional(pair, "ofGaps")?.GetBoolean() == true,
    };

    private static JsonElement? Optional(JsonElement? owner, string name) =>
        owner is { } some && some.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static string Text(JsonElement owner, string name) =>
        Optional(owner, name)?.GetString() ?? throw new FormatException($"{name} is missing.");

    private static string[] Texts(JsonElement? list) => [.. list?.EnumerateArray().Select(item => $"{item}") ?? []];
}
