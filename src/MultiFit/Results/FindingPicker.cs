using MultiFit.Partitions;
using MultiFit.Scanning;

namespace MultiFit;

/// <summary>
/// Picks the findings. One dependence shows in hundreds of overlapping tables, so the pairs take turns, and within a pair the tables that
/// say something new go before those that repeat a stronger one.
/// </summary>
internal static class FindingPicker
{
    public static IReadOnlyList<Finding> Pick(ScanResult result)
    {
        int most = result.Options.MaxFindings;
        var candidates = new List<Candidate>();
        foreach (List<int> tables in ReportedByPair(result).Take(most))
        {
            var distinct = new List<Candidate>();
            int repeats = 0;
            foreach (int index in tables)
            {
                TestedTable table = result.TableList[index];
                if (!RepeatsAny(table, distinct))
                    distinct.Add(new Candidate(table, false, distinct.Count));
                else if (repeats < most)
                    candidates.Add(new Candidate(table, true, repeats++));
                if (distinct.Count == most)
                    break;
            }

            candidates.AddRange(distinct);
        }

        candidates.Sort((a, b) =>
            a.Overlaps != b.Overlaps ? (a.Overlaps ? 1 : -1) : a.Turn != b.Turn ? a.Turn - b.Turn : TestedTable.ByStrength(a.Table, b.Table));
        List<Candidate> picked = candidates.GetRange(0, Math.Min(most, candidates.Count));
        picked.Sort((a, b) => TestedTable.ByStrength(a.Table, b.Table));
        return picked.ConvertAll(candidate => new Finding(candidate.Table, candidate.Overlaps));
    }

    // The places of each pair's reported tables, the strongest table and the strongest pair first.
    private static List<List<int>> ReportedByPair(ScanResult result)
    {
        var places = new List<int>();
        var strengths = new List<double>();
        double logAlpha = Math.Log(result.Options.Alpha);
        int start = 0;
        foreach (TestedLevel level in result.Scan.Levels)
        {
            ReadOnlySpan<double> logAdjusted = result.TableList.LogAdjustedOf(level.Resolution);
            for (int table = 0; table < level.Count; table++)
            {
                if (logAdjusted[table] >= logAlpha || !result.Options.Reports(level.CountsOf(table).OddsRatio))
                    continue;
                places.Add(start + table);
                strengths.Add(logAdjusted[table]);
            }

            start += level.Count;
        }

        int[] sorted = [.. places];
        Array.Sort(strengths.ToArray(), sorted);
        var ofPair = new List<int>?[result.Scan.Columns.Layout.Pairs];
        var byPair = new List<List<int>>();
        foreach (int index in sorted)
        {
            ref List<int>? own = ref ofPair[result.TableList[index].Pair];
            if (own is null)
                byPair.Add(own = []);
            own.Add(index);
        }

        return byPair;
    }

    private static bool RepeatsAny(TestedTable table, List<Candidate> stronger)
    {
        bool rises = table.Counts.Rises;
        foreach (Candidate other in stronger)
        {
            if (other.Rises == rises && CuboidSet.Overlap(table.Steps, other.Table.Steps))
                return true;
        }

        return false;
    }

    private sealed record Candidate(TestedTable Table, bool Overlaps, int Turn)
    {
        public bool Rises { get; } = Table.Counts.Rises;
    }
}
