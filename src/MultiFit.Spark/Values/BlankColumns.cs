using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Columns;

namespace MultiFit.Spark.Values;

/// <summary>
/// A column with no value at all, as pandas writes one, has no type in Parquet, and Spark takes it for integers. Where other
/// parts hold times or booleans in that column, it gets their type, so that the two are not refused as of different kinds.
/// </summary>
internal static class BlankColumns
{
    public static List<ScanPart> Retype(
        Workspace workspace, List<ScanPart> parts, Func<SourcePart, ScanPart> judge, CancellationToken cancellation)
    {
        for (int place = 0; place < parts[0].Selection.All.Count; place++)
        {
            SourceColumn? typed = parts.Select(part => part.Selection.All[place].Source)
                .FirstOrDefault(column => column.IsTime || column.Type == SourceType.Boolean);
            if (typed is null || parts[0].Selection.All[place].Categories is not null)
                continue;
            for (int part = 0; part < parts.Count; part++)
            {
                int column = parts[part].Selection.All[place].Index;
                if (IsBlank(workspace, parts[part].Source, column, cancellation))
                    parts[part] = judge(Retyped(parts[part], column, typed));
            }
        }

        return parts;
    }

    // Parquet's statistics answer this without a pass.
    private static bool IsBlank(Workspace workspace, SourcePart source, int column, CancellationToken cancellation)
    {
        string anyValue = $"SELECT 1 AS one FROM {source.From} WHERE {source.Cells[column]} IS NOT NULL LIMIT 1";
        return source.Schema[column].TypeName is "int" or "void"
            && (long)workspace.RunForOneRow($"SELECT count(*) AS found FROM ({anyValue}) AS filled", cancellation)[0]! == 0;
    }

    private static SourcePart Retyped(ScanPart part, int column, SourceColumn like)
    {
        (List<SourceColumn> schema, List<string> cells) = ([.. part.Source.Schema], [.. part.Source.Cells]);
        schema[column] = schema[column] with { Type = like.Type, TypeName = like.TypeName };
        cells[column] = $"CAST(NULL AS {SparkTypes.Spell(like, part.Traits)})";
        return part.Source with { Schema = schema, Cells = cells };
    }
}
