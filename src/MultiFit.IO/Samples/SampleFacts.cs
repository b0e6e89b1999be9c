using MultiFit.Cohorts;
using MultiFit.Tables.Values;

namespace MultiFit.IO.Samples;

/// <summary>What is known of a cohort's samples beside their rows.</summary>
/// <param name="Columns">What the values are.</param>
/// <param name="Values">Each sample's, by its key.</param>
/// <param name="Warnings">The samples and the sheet's rows that have no partner.</param>
/// <param name="SharedBy">The column by which several samples have one row of the sheet, if any do.</param>
internal sealed record SampleFacts(
    SampleColumns Columns, IReadOnlyDictionary<string, string?[]> Values, IReadOnlyList<string> Warnings, string? SharedBy)
{
    /// <summary>One sample's values by column. Of columns with one name, the first stands.</summary>
    public IEnumerable<(string Column, string? Value)> Of(string key) =>
        Columns.Names.Zip(Values[key]).DistinctBy(each => each.First);

    /// <summary>Refuses groups that could not be compared whatever a scan finds.</summary>
    public Grouping GroupsBy(string column, string? within)
    {
        int groups = Columns.Find(column, "--compare");
        int? blocks = within is null ? null : Columns.Find(within, "--within");
        if (groups == blocks)
            throw new InputException($"--compare and --within both name '{Columns.Names[groups]}'. They need a column each.");

        // Relabelling such samples one by one would count one donor's visits as so many donors.
        if (SharedBy is not null && Columns.IsOfSheet(groups))
        {
            throw new InputException(
                $"--compare: the sheet gives {Columns.Names[groups]} for each {SharedBy}, and a {SharedBy} has "
                + $"several samples, which are not independent. Make them one with --by {SharedBy}, or choose one with --where.");
        }

        var grouping = new Grouping(Labels(groups))
        {
            Column = Columns.Names[groups],
            Blocks = blocks is null ? null : Labels(blocks.Value),
            Within = blocks is null ? null : Columns.Names[blocks.Value],
            Warnings =
            [
                .. Warnings,
                .. LookAlikesIn(groups),
                .. blocks is null ? [] : LookAlikesIn(blocks.Value),
                .. Columns.ByColumns.Where(unit => unit != groups).SelectMany(unit => Replicates(unit, groups)),
            ],
        };
        GroupAnalysis.Check(Values.Keys, grouping);
        return grouping;
    }

    private Dictionary<string, string> Labels(int column) => Values
        .Where(sample => sample.Value[column] is not null)
        .ToDictionary(sample => sample.Key, sample => sample.Value[column]!);

    // With --by donor,visit and a treatment for each donor, a donor's visits would pass for so many donors.
    private IEnumerable<string> Replicates(int unit, int groups)
    {
        List<string?[]> samples = [.. Values.Values.Where(sample => sample[groups] is not null)];
        int units = samples.DistinctBy(sample => sample[unit]).Count();
        if (units == samples.Count || samples.DistinctBy(sample => (sample[unit], sample[groups])).Count() > units)
            yield break;
        string name = Columns.Names[unit];
        yield return $"Each {name}'s samples all have the same {Columns.Names[groups]}, and the comparison takes them to be "
            + $"independent. If they are replicates its p is too small: make them one sample with --by {name}.";
    }

    // The readers have looked at the data's own columns.
    private IEnumerable<string> LookAlikesIn(int column) =>
        Columns.IsOfSheet(column) ? LookAlikes.Warnings(Columns.Names[column], Labels(column).Values.Distinct()) : [];
}
