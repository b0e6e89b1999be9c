using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Rows;

/// <summary>Turns labels into numbers, by a broadcast join with a list for each.</summary>
internal sealed class LabelJoins
{
    private readonly List<(string Name, string Clause)> joins = [];

    public bool IsEmpty => joins.Count == 0;

    /// <summary>The SQL for a label's number. A row whose label is not listed drops out, which later counts then show.</summary>
    public string NumberOf(string name, string label, IEnumerable<KeyValuePair<string, int>> numbers)
    {
        // A list cannot be empty, so one without labels gets a line that no row matches.
        IEnumerable<string> lines = numbers.OrderBy(each => each.Key, StringComparer.Ordinal)
            .Select(each => $"{each.Key},{each.Value}").DefaultIfEmpty("none,0");
        string rows = Sql.Rows([($"{name}_label", "STRING"), ($"{name}_number", "INT")], lines);
        joins.Add((name, $"\nJOIN (\n  {rows}\n) AS {name} ON {label} = {name}_label"));

        // Spark must know that it is never null, or later joins on what follows from it get a costly filter.
        return $"coalesce({name}_number, 0)";
    }

    /// <summary>A query of a view and these joins, to which a WHERE may be added.</summary>
    public string Select(IEnumerable<string> outputs, string view)
    {
        string hint = IsEmpty ? "" : $"/*+ BROADCAST({string.Join(", ", joins.Select(join => join.Name))}) */ ";
        return $"SELECT {hint}{string.Join(", ", outputs)}\nFROM {view}{string.Concat(joins.Select(join => join.Clause))}";
    }
}
