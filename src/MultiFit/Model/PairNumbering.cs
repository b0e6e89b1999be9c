namespace MultiFit.Model;

/// <summary>
/// Numbers the pairs of an X and a Y column, X by X. With two X columns and three Y columns, pair 4 is the second X with the
/// second Y: its places on the two sides are (1, 1), and among all five columns (1, 3).
/// </summary>
internal readonly record struct PairNumbering(int XColumns, int YColumns)
{
    /// <summary>From each column's place on its own side.</summary>
    public int NumberOf(int x, int y) => (x * YColumns) + y;

    /// <summary>From each column's place among all columns.</summary>
    public int NumberOfColumns(int xColumn, int yColumn) => NumberOf(xColumn, yColumn - XColumns);

    /// <summary>Each column's place on its own side.</summary>
    public (int X, int Y) SidesOf(int pair) => Math.DivRem(pair, YColumns);

    /// <summary>Each column's place among all columns, X first.</summary>
    public (int XColumn, int YColumn) ColumnsOf(int pair)
    {
        (int x, int y) = SidesOf(pair);
        return (x, XColumns + y);
    }

    /// <summary>The pairs that hold one of all the columns.</summary>
    public IEnumerable<int> PairsWith(int column)
    {
        bool isX = column < XColumns;
        for (int other = 0; other < (isX ? YColumns : XColumns); other++)
            yield return isX ? NumberOf(column, other) : NumberOf(other, column - XColumns);
    }
}
