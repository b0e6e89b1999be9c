using System.Globalization;
using MultiFit.Model;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Values;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Rows;

/// <summary>A column whose values are replaced by their places in an order that the driver has made.</summary>
internal sealed record PlacedColumn(ColumnInfo Info, IReadOnlyDictionary<string, int> Places);

/// <summary>Fetches the distinct values of a categorical column, or of one whose numbers a double cannot tell apart, and orders them.</summary>
internal static class LabelsStatement
{
    /// <summary>Ranks travel through the driver, so there cannot be one for each of a billion rows.</summary>
    public const int MostRanks = 250_000;

    public static PlacedColumn Categories(Workspace workspace, string view, ValueColumn column, CancellationToken cancellation)
    {
        Dictionary<string, string> texts = Fetch(workspace, view, column, Limits.Categories, cancellation) ?? throw column.Categories!.TooMany();
        return Place(column.Name, ColumnKind.Category, texts, column.Categories!.Arrange([.. texts.Values.Distinct()]));
    }

    /// <summary>Null unless two distinct values share a double.</summary>
    public static PlacedColumn? Ranks(Workspace workspace, string view, ValueColumn column, CancellationToken cancellation)
    {
        string sql = $"""
            SELECT count(*) AS shared FROM (
              SELECT {column.V} FROM {view} GROUP BY {column.V} HAVING min(coalesce({column.E}, '')) <> max(coalesce({column.E}, ''))
            ) AS doubles
            """;
        if ((long)workspace.RunForOneRow(sql, cancellation)[0]! == 0)
            return null;
        Dictionary<string, string> texts = Fetch(workspace, view, column, MostRanks, cancellation) ?? throw new InputException(
            $"Column '{column.Name}' has values too close together for a double to tell apart, and Spark can rank at most {MostRanks:N0} such values. "
            + "Scan it in process, or subtract a constant from it in a view and scan that with --table.");

        // A double and a longer number may be equal, so both are written one way.
        texts = texts.ToDictionary(
            each => each.Key, each => Order(each.Value) is var (near, exact) && double.IsFinite(near) ? exact.ToString() : each.Value);
        string[] ordered = [.. texts.Values.Distinct().OrderBy(Order)];
        return ordered.DistinctBy(text => Order(text).Near).Count() < ordered.Length ? Place(column.Name, ColumnKind.Ranked, texts, ordered) : null;
    }

    private static (double Near, ExactNumber Exact) Order(string text) =>
        double.Parse(text, CultureInfo.InvariantCulture) is var near && double.IsFinite(near) ? (near, ExactNumber.Parse(text)) : (near, default);

    // The text of each label, or null if there are too many.
    private static Dictionary<string, string>? Fetch(Workspace workspace, string view, ValueColumn column, int most, CancellationToken cancellation)
    {
        string sql = $"SELECT DISTINCT {column.Label} AS label FROM {view} WHERE {column.IsComplete} LIMIT {most + 1}";
        IReadOnlyList<object?[]> rows = workspace.RunCounted(sql, cancellation);
        return rows.Count > most ? null : rows.Select(row => (string)row[0]!).ToDictionary(label => label, Labels.TextOf);
    }

    private static PlacedColumn Place(string name, ColumnKind kind, Dictionary<string, string> texts, IReadOnlyList<string> ordered)
    {
        var places = ordered.Index().ToDictionary(each => each.Item, each => each.Index);
        return new(new ColumnInfo(name, kind, ordered), texts.ToDictionary(each => each.Key, each => places[each.Value]));
    }
}
