using MultiFit.IO.Writing;

namespace MultiFit.Commands.Baselines;

/// <summary>A tested box of resolution 0 or 1, as a row of tables.parquet has it.</summary>
internal sealed record CoarseTable(string? Group, string Cuboid, string X, string Y, TableCounts Counts, bool IsOfAllRows)
{
    public const int DeepestResolution = 1;
    public const string Resolution = "resolution", Family = "family", Box = "box";

    public static string[] TextColumns => ["group", "cuboid", "x", "y", Family];

    public static string[] NumberColumns => [Resolution, "n00", "n01", "n10", "n11"];

    /// <summary>The table of a row, or null if the row is finer or no box. A column that is not there gives null.</summary>
    public static CoarseTable? Of(Func<string, string?> text, Func<string, long> number)
    {
        if (number(Resolution) > DeepestResolution || text(Family) is not (null or Box))
            return null;
        var counts = new TableCounts(number("n00"), number("n01"), number("n10"), number("n11"));
        return new CoarseTable(text("group"), text("cuboid")!, text("x")!, text("y")!, counts, number(Resolution) == 0);
    }

    public static List<CoarseTable> In(RowSet tables)
    {
        Dictionary<string, int> places = tables.Fields.Index().ToDictionary(field => field.Item.Name, field => field.Index);
        CoarseTable? OfRow(object?[] row) =>
            Of(name => places.TryGetValue(name, out int place) ? (string?)row[place] : null, name => (long)row[places[name]]!);
        return [.. tables.Rows.Select(OfRow).OfType<CoarseTable>()];
    }
}
