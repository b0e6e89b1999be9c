namespace MultiFit.Model;

/// <summary>A table is tested only if it has more rows than these: in all, in each half of X, and in each half of Y.</summary>
internal readonly record struct MinimumSizes(long Table, long XHalf, long YHalf)
{
    /// <summary>The sizes that the options give, and for the rest the defaults at so many complete rows.</summary>
    public static MinimumSizes Of(ScanOptions options, long rows)
    {
        bool scalesDown = rows < 50 && options is { MinTable: null, MinRow: null, MinColumn: null };
        long table = scalesDown ? rows / 4 : 25, half = scalesDown ? 2 * table / 5 : 10;
        return new MinimumSizes(options.MinTable ?? table, options.MinRow ?? half, options.MinColumn ?? half);
    }

    public bool Admit(TableCounts table) =>
        table.Total > Table && Math.Min(table.XLow, table.XHigh) > XHalf && Math.Min(table.YLow, table.YHigh) > YHalf;
}
