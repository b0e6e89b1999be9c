using System.Text.RegularExpressions;

namespace MultiFit.Spark.StandIn;

/// <summary>A column, or a field of a struct, with Spark's name for its type. An array's one field is its element.</summary>
internal sealed partial record SparkField(string Name, string Type, IReadOnlyList<SparkField> Fields)
{
    private const int MostFieldsShown = 25;

    /// <summary>The type as DESCRIBE spells it: names are not quoted, and a long struct is cut short.</summary>
    public string Spelling => Type switch
    {
        "struct" => $"struct<{string.Join(',', FieldSpellings)}>",
        "array" => $"array<{Fields[0].Spelling}>",
        _ => Type,
    };

    public string DuckType => Type switch
    {
        "struct" => $"STRUCT({string.Join(", ", Fields.Select(inner => $"{SparkText.DuckName(inner.Name)} {inner.DuckType}"))})",
        "array" => $"{Fields[0].DuckType}[]",
        "timestamp" => "TIMESTAMPTZ",
        "timestamp_ntz" => "TIMESTAMP",
        _ => Type,
    };

    private IEnumerable<string> FieldSpellings
    {
        get
        {
            IEnumerable<string> all = Fields.Select(inner => $"{inner.Name}:{inner.Spelling}");
            const int Kept = MostFieldsShown - 1;
            return Fields.Count > MostFieldsShown ? all.Take(Kept).Append($"... {Fields.Count - Kept} more fields") : all;
        }
    }

    /// <summary>The columns of a table, view or subquery of DuckDB's.</summary>
    public static List<SparkField> AllOf(Database database, string from) =>
    [
        .. database.Query($"DESCRIBE FROM {from}").Select(row => Of(database, from, (string)row[0]!, (string)row[1]!)),
    ];

    /// <summary>The columns that a view states, such as `a` INT, `b` STRUCT&lt;`c`: DECIMAL(9,2)&gt;.</summary>
    public static List<SparkField> Parse(string schema, Cluster cluster)
    {
        var open = new Stack<List<SparkField>>([[]]);
        foreach (Match token in Token().Matches(schema))
        {
            if (token.Value == ">")
            {
                open.Pop();
                continue;
            }

            string type = token.Groups["type"].Value.ToLowerInvariant() switch
            {
                "timestamp" when cluster.TimestampHasNoZone => "timestamp_ntz",
                "timestamp_ltz" => "timestamp",
                var other => other,
            };
            List<SparkField> inner = [];
            open.Peek().Add(new(SparkText.Unname(token.Groups["name"].Value), type, inner));
            if (type == "struct")
                open.Push(inner);
        }

        return open.Single();
    }

    private static SparkField Of(Database database, string from, string name, string duckType)
    {
        string column = SparkText.DuckName(name);
        if (duckType.EndsWith("[]", StringComparison.Ordinal))
            return new(name, "array", AllOf(database, $"(SELECT {column}[1] AS element FROM {from})"));
        if (duckType.StartsWith("STRUCT(", StringComparison.Ordinal))
            return new(name, "struct", AllOf(database, $"(SELECT {column}.* FROM {from})"));
        string type = duckType switch
        {
            "VARCHAR" or "JSON" => "string",
            "INTEGER" or "USMALLINT" => "int",
            "UTINYINT" => "smallint",
            "UINTEGER" => "bigint",
            "UBIGINT" => "decimal(20,0)",
            "TIMESTAMP" => "timestamp_ntz",
            "TIMESTAMP WITH TIME ZONE" => "timestamp",
            "BLOB" => "binary",
            _ => duckType.ToLowerInvariant(),
        };
        return new(name, type, []);
    }

    [GeneratedRegex($@"(?<name>{SparkText.QuotedName}|\w+):? (?<type>\w+(?:\(\d+,\d+\))?)|>")]
    private static partial Regex Token();
}
