using System.Globalization;
using MultiFit.Statistics;

namespace MultiFit.Tests;

/// <summary>The partition rules and the counts, written as plainly as docs/method.md states them.</summary>
internal sealed class NaiveMethod
{
    private const int Depth = 7;

    // For each column and complete row, its path from the root.
    private readonly string[][] paths;

    public NaiveMethod(double[][] columns, PartitionRule rule)
    {
        int[] complete = RandomData.CompleteRows(columns);
        paths = [.. columns.Select(column =>
        {
            double[] sorted = [.. complete.Select(row => column[row] + 0.0).Order()];
            var pathOf = sorted.Distinct().ToDictionary(value => value, value => PathOf(value, sorted, rule));
            return complete.Select(row => pathOf[column[row] + 0.0]).ToArray();
        })];
    }

    public TableCounts Count(string cuboid, int x, int y)
    {
        string[] nodes = cuboid.Replace("*", "").Split('|');
        long[] cells = new long[4];
        for (int row = 0; row < paths[0].Length; row++)
        {
            int column = 0;
            while (column < nodes.Length && paths[column][row].StartsWith(nodes[column], StringComparison.Ordinal))
                column++;
            if (column == nodes.Length)
                cells[(paths[x][row][nodes[x].Length] == 'H' ? 2 : 0) + (paths[y][row][nodes[y].Length] == 'H' ? 1 : 0)]++;
        }

        return new TableCounts(cells[0], cells[1], cells[2], cells[3]);
    }

    public TableCounts CountPattern(string name, int xColumns)
    {
        static int[] Depths(string part) =>
            part == "*" ? [] : [.. part.Split('+').Select(depth => int.Parse(depth, CultureInfo.InvariantCulture))];
        int[][] depths = [.. name.Split('|').Select(Depths)];
        int Highs(int row, int from, int to) =>
            Enumerable.Range(from, to - from).Sum(column => depths[column].Count(depth => paths[column][row][depth - 1] == 'H'));
        IEnumerable<int> rows = Enumerable.Range(0, paths[0].Length);
        return Tally(rows, row => Highs(row, 0, xColumns), row => Highs(row, xColumns, paths.Length));
    }

    /// <summary>The blocks of a pair's trend.</summary>
    public WeightedTable[] Blocks(int x, int y)
    {
        (int[] xWeights, int[] yWeights) = (RingWeights(x), RingWeights(y));
        int Half(int column, int row) => paths[column][row][0] == 'H' ? 1 : 0;
        var blocks = Enumerable.Range(0, paths[0].Length).GroupBy(row => (X: xWeights[row], Y: yWeights[row]));
        return [.. blocks.Select(rows =>
            new WeightedTable(rows.Key.X * rows.Key.Y, Tally(rows, row => Half(x, row), row => Half(y, row))))];
    }

    // A row is high where its count is odd.
    private static TableCounts Tally(IEnumerable<int> rows, Func<int, int> xCount, Func<int, int> yCount)
    {
        long[] cells = new long[4];
        foreach (int row in rows)
            cells[(2 * (xCount(row) % 2)) + (yCount(row) % 2)]++;
        return new TableCounts(cells[0], cells[1], cells[2], cells[3]);
    }

    private int[] RingWeights(int column)
    {
        HashSet<string> starts = [.. paths[column].SelectMany(path => new[] { path[..2], path[..3] })];
        static string Mirror(string node) => string.Concat(node.Select(half => half == 'H' ? 'L' : 'H'));
        return Array.ConvertAll(paths[column], path =>
        {
            int low = 0, length = 8;
            for (int depth = 1; length > 2 && starts.Contains($"{path[..depth]}H"); depth++)
            {
                if (!starts.Contains($"{Mirror(path[..depth])}H"))
                    break;
                length /= 2;
                low += path[depth] == path[0] ? length : 0;
            }

            return low + (length / 2);
        });
    }

    private static string PathOf(double value, double[] s, PartitionRule rule)
    {
        int n = s.Length, a = 0, b = n;
        double lo = 0, hi = 1;
        double U(int t) => ((t + 1.0) / n) - (1.0 / n);
        string path = "";
        while (path.Length < Depth)
        {
            double mid = (lo + hi) / 2;
            double ofRange = (1 - 1e-7) * (value - s[0]) / (s[^1] - s[0]);
            bool high = (rule == PartitionRule.Ecdf ? U(Array.LastIndexOf(s, value)) : ofRange) >= mid;
            bool halves = true;
            if (rule == PartitionRule.Rank)
            {
                if (s[a] == s[b - 1])
                    return path.PadRight(Depth, 'L');
                int t = 0;
                while (t < n && U(t) < mid)
                    t++;
                t = Math.Clamp(t, a + 1, b - 1);
                int f = Array.IndexOf(s, s[t]), e = Array.LastIndexOf(s, s[t]) + 1;
                int c = f > a && (e == b || t - f <= e - t) ? f : e;
                (high, halves) = (value >= s[c], c == t);
                (a, b) = high ? (c, b) : (a, c);
            }

            (lo, hi) = !halves ? ((double)a / n, (double)b / n) : high ? (mid, hi) : (lo, mid);
            path += high ? 'H' : 'L';
        }

        return path;
    }
}
