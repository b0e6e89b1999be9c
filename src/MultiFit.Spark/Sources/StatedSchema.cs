using MultiFit.Spark.Sessions;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Sources;

/// <summary>
/// The schema that a view of several files states. It holds only the columns that are read, so that the files may differ in the
/// others, and partitions as text, or Spark would guess their types and make 1 of site=001.
/// </summary>
internal sealed class StatedSchema(IReadOnlyList<StoredColumn> columns, IReadOnlyList<PartitionValue> folders)
{
    private readonly List<string> outermost = [.. columns.Select(column => column.Path[0]).Distinct()];

    public int Width => outermost.Count + folders.Count;

    /// <summary>Whether Spark can be given these names, and will tell them apart whatever its settings.</summary>
    public bool CanBeWritten
    {
        get
        {
            string[] partitions = [.. folders.Select(folder => folder.Column)];
            return columns.Count > 0
                && columns.All(column => column.Column.Type != SourceType.Unsupported)
                && columns.SelectMany(column => column.Path).Concat(partitions).All(Sql.CanName)
                && AreDistinct([.. outermost, .. partitions])
                && AreDistinct([.. columns.Select(column => column.Column.Name)]);
        }
    }

    /// <summary>The SQL for each partition, once the view is renamed by position. Spark puts partitions last.</summary>
    public Dictionary<PartitionValue, string> FolderCells =>
        folders.Index().ToDictionary(each => each.Item, each => $"c{outermost.Count + each.Index}");

    /// <summary>A column as the view has it. One that is not stated has no value.</summary>
    public StoredColumn Place(StoredColumn column) =>
        columns.Contains(column) ? column.At(outermost.IndexOf(column.Path[0])) : column with { Cell = "NULL" };

    public string Write(SparkTraits traits) =>
        string.Join(", ", [.. Fields(columns, 0, traits), .. folders.Select(folder => $"{Sql.Name(folder.Column)} STRING")]);

    private static bool AreDistinct(string[] names) => names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Length;

    private static IEnumerable<string> Fields(IEnumerable<StoredColumn> within, int depth, SparkTraits traits)
    {
        foreach (IGrouping<string, StoredColumn> field in within.GroupBy(column => column.Path[depth]))
        {
            // The space keeps the ends of two structs from being read as >>.
            string type = field.First().Path.Count == depth + 1
                ? SparkTypes.Spell(field.First().Column, traits)
                : $"STRUCT<{string.Join(", ", Fields(field, depth + 1, traits))} >";
            yield return $"{Sql.Name(field.Key)}{(depth == 0 ? "" : ":")} {type}";
        }
    }
}
