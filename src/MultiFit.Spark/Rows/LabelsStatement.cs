using System.Globalization;
using MultiFit.Model;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Values;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Rows;

/// <summary>A column whose values are replaced by their places in an order that the driver has made.</summary>
internal sealed record PlacedColumn(ColumnInfo Info, IReadOnlyDictionary<string, int> Places);

/// <summary>Fetches and orders the distinct values of a categorical column, or of one that is too fine for a double.</summary>
internal sealed class LabelsStatement(Workspace workspace, string view, ValueColumn column, CancellationToken cancellation)
{
    /// <summary>Ranks travel through the driver, so there cannot be one for each of a billion rows.</summary>
    public const int MostRanks = 250_000;

    public PlacedColumn Categories()
    {
        Dictionary<string, string> texts = Fetch(Limits.Categories) ?? throw column.Categories!.TooMany();
        return Place(ColumnKind.Category, texts, column.Categories!.Arrange([.. texts.Values.Distinct()]));
    }

    /// <summary>Null unless two distinct values share a double.</summary>
    public PlacedColumn? Ranks()
    {
        string exact = $"coalesce({column.E}, '')";
        string sql = $"""
            SELECT count(*) AS shared FROM (
              SELECT {column.V} FROM {view} GROUP BY {column.V} HAVING min({exact}) <> max({exact})
            ) AS doubles
            """;
        if ((long)workspace.RunForOneRow(sql, cancellation)[0]! == 0)
            return null;
        Dictionary<string, string> texts = Fetch(MostRanks) ?? throw new InputException(
            $"Column '{column.Name}' has values too close together for a double to tell apart, and Spark can rank at most "
            + $"{MostRanks:N0} such values. Scan it in process, or subtract a constant in a view and scan that with --table.");

        texts = texts.ToDictionary(each => each.Key, each => InOneSpelling(each.Value));
        string[] ordered = [.. texts.Values.Distinct().OrderBy(Order)];
        bool someShare = ordered.DistinctBy(text => Order(text).Near).Count() < ordered.Length;
        return someShare ? Place(ColumnKind.Ranked, texts, ordered) : null;
    }

    // A double and a longer number may be equal.
    private static string InOneSpelling(string text)
    {
        (double near, ExactNumber exact) = Order(text);
        return double.IsFinite(near) ? exact.ToString() : text;
    }

    private static (double Near, ExactNumber Exact) Order(string text)
    {
        double near = double.Parse(text, CultureInfo.InvariantCulture);
        return (near, double.IsFinite(near) ? ExactNumber.Parse(text) : default);
    }

    // The text of each label, or null if there are too many.
    private Dictionary<string, string>? Fetch(int most)
    {
        string sql = $"SELECT DISTINCT {column.Label} AS label FROM {view} WHERE {column.IsComplete} LIMIT {most + 1}";
        IReadOnlyList<object?[]> rows = workspace.RunCounted(sql, cancellation);
        return rows.Count > most ? null : rows.Select(row => (string)row[0]!).ToDictionary(label => label, Labels.TextOf);
    }

    private PlacedColumn Place(ColumnKind kind, Dictionary<string, string> texts, IReadOnlyList<string> ordered)
    {
        var places = ordered.Index().ToDictionary(each => each.Item, each => each.Index);
        return new(new ColumnInfo(column.Name, kind, ordered), texts.ToDictionary(each => each.Key, each => places[each.Value]));
    }
}
