using MultiFit.Tables.Columns;
using MultiFit.Tables.Paths;

namespace MultiFit.Tables.Blocks;

/// <summary>How a file's folders add to its columns, on both engines.</summary>
internal static class PartitionColumns
{
    /// <summary>
    /// The file's own columns in their places, then those that only its folders give, each with the folder that holds its value.
    /// As in Spark, a partition replaces a stored column of its name. A folder above the input may be named so by chance, and
    /// yields.
    /// </summary>
    public static List<(SourceColumn Column, PartitionValue? Folder)> Of(IEnumerable<SourceColumn> own, InputFile file)
    {
        List<(SourceColumn Column, PartitionValue? Folder)> all = [];
        foreach (SourceColumn column in own)
            all.Add((column, null));
        foreach (PartitionValue folder in file.Partitions.Concat(file.OuterPartitions))
        {
            int same = all.FindIndex(each => each.Column.Name.Equals(folder.Column, StringComparison.OrdinalIgnoreCase));
            if (same < 0)
                all.Add((PartitionCells.ColumnOf(folder), folder));
            else if (file.Partitions.Contains(folder))
                all[same] = (PartitionCells.ColumnOf(folder), folder);
        }

        return all;
    }
}
