namespace MultiFit.Statistics;

/// <summary>What the tests do with a 2×2 table.</summary>
internal static class TableAlgebra
{
    extension(TableCounts table)
    {
        /// <summary>Whether no cell is negative.</summary>
        public bool IsPossible => (table.N00 | table.N01 | table.N10 | table.N11) >= 0;

        /// <summary>The variance of N00 given the margins, which is 0 if one of them is empty.</summary>
        public double Variance
        {
            get
            {
                double total = table.Total, margins = (double)table.XLow * table.XHigh * table.YLow * table.YHigh;
                return margins == 0 ? 0 : margins / (total * total * (total - 1));
            }
        }

        public TableCounts WithYSwapped => new(table.N01, table.N00, table.N11, table.N10);

        /// <summary>The table with the same margins and so many more rows in N00.</summary>
        public TableCounts Shifted(long rows) => new(table.N00 + rows, table.N01 - rows, table.N10 - rows, table.N11 + rows);
    }
}
