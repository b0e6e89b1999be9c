using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Paths;

namespace MultiFit.Tables.Filtering;

/// <summary>
/// What --where makes of a file from its folders alone, before it is opened: a skipped file may be damaged, or of an older schema.
/// </summary>
internal sealed class PartitionPruning(string? where)
{
    private readonly Dictionary<string, Condition?> conditions = [];

    public static InputException NothingLeft(string examplePath) =>
        new($"--where leaves no rows: it rules out the partition of every file, such as {examplePath}.");

    /// <summary>True if every row of the file is kept, false if none is, and null if its rows must tell.</summary>
    public bool? Keeps(InputFile file)
    {
        if (where is null || file.Partitions.Count == 0)
            return where is null ? true : null;
        string layout = string.Join('/', file.Partitions.Select(folder => folder.Column));
        if (!conditions.TryGetValue(layout, out Condition? condition))
            conditions[layout] = condition = ParseForFolders(where, file.Partitions);
        if (condition is null)
            return null;
        (int least, int most) = Bounds(
            condition, new RowFilter(new RowBlock(1, column => new PartitionCells(file.Partitions[column], file.Path))));
        return least == RowFilter.True ? true : most < RowFilter.True ? false : null;
    }

    // Any other name is taken for a data column. Mistakes are reported when the condition meets a real schema.
    private static Condition? ParseForFolders(string where, IReadOnlyList<PartitionValue> folders)
    {
        try
        {
            List<SourceColumn> schema = [.. folders.Select(PartitionCells.ColumnOf)];
            var names = new ColumnNames(schema, "the folders");
            foreach (Token token in WhereTokens.Of(where))
            {
                if (token.Kind is TokenKind.Word or TokenKind.QuotedName && names.TryFind(token.Text) is null)
                    schema.Add(new(token.Text, SourceType.Untyped));
            }

            return WhereParser.Parse(where, names);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static (int Least, int Most) Bounds(Condition condition, RowFilter folders)
    {
        switch (condition)
        {
            case AllOf all:
                return all.Parts.Select(part => Bounds(part, folders))
                    .Aggregate((a, b) => (Math.Min(a.Least, b.Least), Math.Min(a.Most, b.Most)));
            case AnyOf any:
                return any.Parts.Select(part => Bounds(part, folders))
                    .Aggregate((a, b) => (Math.Max(a.Least, b.Least), Math.Max(a.Most, b.Most)));
            case Negation negation:
                (int least, int most) = Bounds(negation.Inner, folders);
                return (RowFilter.True - most, RowFilter.True - least);
            case var test when test.Uses().All(use => use.Column.Source.IsPartition):
                int truth = folders.Evaluate(test)[0];
                return (truth, truth);
            default:
                return (RowFilter.False, RowFilter.True);
        }
    }
}
