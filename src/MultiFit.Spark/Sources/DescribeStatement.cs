using MultiFit.Spark.Sessions;
using MultiFit.Tables.Columns;

namespace MultiFit.Spark.Sources;

/// <summary>Asks for a view's columns, and the fields of its structs. No row is read.</summary>
internal static class DescribeStatement
{
    public static IEnumerable<string> Names(Workspace workspace, string view, CancellationToken cancellation) =>
        Run(workspace, view, view, cancellation).Schema.Select(column => column.Name);

    /// <summary>The view as a part, which messages call <paramref name="name"/>.</summary>
    public static SourcePart Run(Workspace workspace, string name, string view, CancellationToken cancellation)
    {
        List<(string Name, string Type)> columns = Describe(view);
        string from = SourcePart.ByPosition(view, columns.Count);
        return new(name, from, [.. columns.SelectMany((column, position) => Leaves(position, [column.Name], column.Type))]);

        List<(string Name, string Type)> Describe(string what) =>
            [.. workspace.Run($"DESCRIBE {what}", cancellation).Select(row => ((string)row[0]!, (string)row[1]!))];

        IEnumerable<StoredColumn> Leaves(int position, string[] path, string type)
        {
            string dotted = string.Join('.', path);
            if (!path.Skip(1).All(Sql.CanName))
                return [new(new(dotted, SourceType.Unsupported) { TypeName = "a field that SQL cannot name" }, path, "NULL")];
            string cell = StoredColumn.CellOf(position, path);
            if (!SparkTypes.IsStruct(type))
                return [new(new(dotted, SparkTypes.Of(type)) { TypeName = SparkTypes.InWords(type) }, path, cell)];
            string star = string.Join('.', [$"c{position}", .. path.Skip(1).Select(Sql.Name), "*"]);
            List<(string Name, string Type)> fields = SparkTypes.FieldsOf(type) ?? Describe($"QUERY SELECT {star} FROM {from}");
            return fields.SelectMany(field => Leaves(position, [.. path, field.Name], field.Type));
        }
    }
}
