using MultiFit.Spark.Sessions;
using MultiFit.Tables.Columns;

namespace MultiFit.Spark.Sources;

/// <summary>A column that a file or table itself holds. A struct's fields are columns, named with dots as in process.</summary>
/// <param name="Column">The column as a scan sees it.</param>
/// <param name="Path">Its name, after those of the structs that hold it.</param>
/// <param name="Cell">The SQL for its value.</param>
internal sealed record StoredColumn(SourceColumn Column, IReadOnlyList<string> Path, string Cell)
{
    /// <summary>The same for two columns just if a view that states one reads the other rightly.</summary>
    public string Signature => $"{string.Join('\0', Path)}\0{Column.TypeName}";

    /// <summary>The same column in a view that has been renamed by position, where its outermost name has this place.</summary>
    public StoredColumn At(int position) => this with { Cell = CellOf(position, Path) };

    public static string CellOf(int position, IReadOnlyList<string> path) =>
        $"c{position}{string.Concat(path.Skip(1).Select(Field))}";

    // Spark wants a bare literal in the brackets, and a setting decides what escapes in one mean.
    private static string Field(string name) => Sql.IsPlain(name) ? $"['{name}']" : $".{Sql.Name(name)}";
}
