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
