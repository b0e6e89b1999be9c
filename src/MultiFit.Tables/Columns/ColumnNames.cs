using System.IO.Enumeration;
using MultiFit.Tables.Values;
using MultiFit.Text;

namespace MultiFit.Tables.Columns;

/// <summary>
/// A column of a source, under the name that results give it: a channel asked for by its marker goes by that marker.
/// </summary>
internal sealed record NamedColumn(int Index, string Name, SourceColumn Source);

/// <summary>Finds the columns that a user's names and patterns stand for.</summary>
internal sealed class ColumnNames(IReadOnlyList<SourceColumn> schema, string source)
{
    private const int MostListed = 12;

    /// <summary>
    /// The column of exactly this name, else in another letter case or as a terminal shows it; null if there is none.
    /// </summary>
    public NamedColumn? TryFind(string name)
    {
        string tidy = Tidy(name);
        return Only(name, other => other == name)
            ?? Only(name, other => Tidy(other) == tidy)
            ?? Only(name, other => AreAlike(other, tidy))
            ?? (name.Contains('\\') ? Only(name, other => ControlCharacters.SpelledOut(other) == name) : null);
    }

    /// <summary>Every column. A channel goes by its marker, if it has one of its own.</summary>
    public List<NamedColumn> All()
    {
        Dictionary<string, int> uses =
            schema.SelectMany(each => (string?[])[each.Name, each.Alias]).OfType<string>().CountBy(name => name).ToDictionary();
        string NameOf(SourceColumn column) => column.Alias is { } alias && uses[alias] == 1 ? alias : column.Name;
        return RequireDistinct([.. schema.Select((column, i) => new NamedColumn(i, NameOf(column), column))]);
    }

    /// <summary>The columns that the source itself holds as categories, by index.</summary>
    public Dictionary<int, CategoryOrder> OwnCategories()
    {
        var orders = new Dictionary<int, CategoryOrder>();
        for (int i = 0; i < schema.Count; i++)
        {
            if (schema[i].Categories is { } order)
                orders[i] = order;
        }

        return orders;
    }

    public NamedColumn Find(string name, string flag) => TryFind(name) ?? throw Unknown(name.Trim(), flag);

    /// <summary>
    /// The columns of a list such as "a,b,CD*", each with whether a pattern found it. Commas within a column's name stay in it.
    /// </summary>
    public List<(NamedColumn Column, bool ByPattern)> Expand(string list, string flag)
    {
        var found = new List<(NamedColumn, bool)>();
        string[] pieces = list.Split(',');
        int mostPieces = 1;
        foreach (SourceColumn column in schema)
            mostPieces = Math.Max(mostPieces, 1 + Math.Max(column.Name.AsSpan().Count(','), column.Alias.AsSpan().Count(',')));

        for (int first = 0; first < pieces.Length;)
        {
            int count = Math.Min(mostPieces, pieces.Length - first);
            while (count > 1 && TryFind(string.Join(',', pieces, first, count)) is null)
                count--;
            string name = string.Join(',', pieces, first, count);
            first += count;
            if (string.IsNullOrWhiteSpace(name))
                continue;
            if (TryFind(name) is { } column)
                found.Add((column, false));
            else
                Match(name.Trim(), flag).ForEach(match => found.Add((match, true)));
        }

        return found;
    }

    /// <summary>Whether two files' names for a column differ in no more than letter case and padding.</summary>
    public static bool AreAlike(string name, string other) => Tidy(name).Equals(Tidy(other), StringComparison.OrdinalIgnoreCase);

    public InputException Unknown(string name, string flag)
    {
        string suggestion = Spelling.Suggest(
            name, schema.Select(column => column.Name).Concat(schema.Select(column => column.Alias).OfType<string>()));
        return new InputException($"{flag}: {source} has no column '{name}'.{suggestion} {Listing()}")
        {
            LackedColumn = name,
        };
    }

    // Names copied from a web page hold no-break spaces, and macOS writes accents apart from their letters.
    private static string Tidy(string name) => Accents.Compose(name.Trim().Replace('\u00A0', ' '));

    private List<NamedColumn> Match(string pattern, string flag)
    {
        if (!pattern.AsSpan().ContainsAny('*', '?'))
            throw Unknown(pattern, flag);
        string expression = Tidy(pattern).Replace("\\", "\\\\", StringComparison.Ordinal);
        var matches = new List<NamedColumn>();
        for (int i = 0; i < schema.Count; i++)
        {
            if (FileSystemName.MatchesSimpleExpression(expression, Tidy(schema[i].Name)))
                matches.Add(new(i, schema[i].Name, schema[i]));
            else if (schema[i].Alias is { } alias && FileSystemName.MatchesSimpleExpression(expression, Tidy(alias)))
            {
                bool aliasIsUnique = schema.Count(each => each.Alias == alias || each.Name == alias) == 1;
                matches.Add(new(i, aliasIsUnique ? alias : schema[i].Name, schema[i]));
            }
        }

        RequireDistinct(matches);
        if (matches.Count == 0)
            throw new InputException($"{flag}: no column of {source} matches '{pattern}'. {Listing()}");
        return matches;
    }

    // Columns that share a name could not be told apart in a result, and looking that name up says so.
    private List<NamedColumn> RequireDistinct(List<NamedColumn> columns)
    {
        foreach (var twins in columns.GroupBy(column => column.Name).Where(group => group.Count() > 1))
            TryFind(twins.Key);
        return columns;
    }

    private NamedColumn? Only(string typed, Func<string, bool> fits)
    {
        var found = new List<NamedColumn>();
        for (int i = 0; i < schema.Count; i++)
        {
            if (fits(schema[i].Name))
                found.Add(new(i, schema[i].Name, schema[i]));
        }

        bool byName = found.Count > 0;
        for (int i = 0; !byName && i < schema.Count; i++)
        {
            if (schema[i].Alias is { } alias && fits(alias))
                found.Add(new(i, alias, schema[i]));
        }

        if (found.Count <= 1)
            return found.Count == 0 ? null : found[0];
        IEnumerable<string> listed = found.Take(MostListed).Select(each => $"'{each.Source.Name}' (column {each.Index + 1})");
        string choices = string.Join(" and ", listed);
        string advice = found.TrueForAll(each => each.Source.Name == found[0].Source.Name)
            ? "Rename one of them."
            : "Write one of these exactly.";
        throw new InputException($"The name '{typed}' is ambiguous in {source}: it fits {choices}. {advice}");
    }

    private string Listing()
    {
        var names = schema.Take(MostListed)
            .Select(each => Excerpt.Of(each.Name) + (each.Alias is null ? "" : $" ({Excerpt.Of(each.Alias)})"));
        string rest = schema.Count > MostListed ? $" and {schema.Count - MostListed} more, which `multifit inspect` lists" : "";
        return $"Its columns are {string.Join(", ", names)}{rest}.";
    }
}
