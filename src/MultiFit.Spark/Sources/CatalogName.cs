using System.Text.RegularExpressions;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.Sources;

/// <summary>A table's name as the user wrote it, checked and quoted for SQL.</summary>
internal static partial class CatalogName
{
    public static string Of(string table, string flag)
    {
        Match match = QualifiedName().Match(table);
        if (!match.Success)
        {
            throw new InputException($"{flag}: '{table}' is not a table's name. "
                + "Write catalog.schema.table, with backticks round a part that holds a dot.");
        }

        IEnumerable<string> parts = match.Groups["part"].Captures.Select(part => part.Value);
        return string.Join('.', parts.Select(part => Sql.Name(part.Replace("``", "`", StringComparison.Ordinal))));
    }

    [GeneratedRegex(@"^(?:(?:(?<part>[^.`]+)|`(?<part>(?>[^`]+|``)+)`)(?:\.(?!\z)|\z))+\z")]
    private static partial Regex QualifiedName();
}
