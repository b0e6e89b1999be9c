using MultiFit.Commands.Simulation.Scenarios;
using MultiFit.IO.Storage;
using Parquet;
using Parquet.Schema;

namespace MultiFit.Commands.Simulation.Writing;

/// <summary>Streams a simulated table as Parquet: one file, or a folder of parts as Spark lays them out.</summary>
internal sealed class SimulatedParquet(SimulatedTable table, Action<long> rowsWritten, CancellationToken cancellation)
{
    public const string Command = "simulate";

    private const int GroupRows = 1 << 18;

    public void WriteFile(Stream stream) =>
        WriteAsync(stream, table.SampleBlocks, withKeys: table.Scenario.SampleKey is not null).GetAwaiter().GetResult();

    /// <summary>A folder's files, with the rows of each. A cohort gets a Hive partition for each sample.</summary>
    public static List<(string Name, RowRange Rows)> PartsOf(SimulatedTable table, long rowsPerFile)
    {
        string FolderOf(RowRange part) => table.KeyOf(part) is { } key ? $"{SimulatedTable.SampleColumn}={key}/" : "";
        string NameOf(RowRange part) => $"{FolderOf(part)}part-{part.First / rowsPerFile:00000}.parquet";
        return [.. table.SampleBlocks.SelectMany(sample => sample.Split(rowsPerFile)).Select(part => (NameOf(part), part))];
    }

    public void WriteFolder(string path, long rowsPerFile, bool overwrite)
    {
        using var folder = new StagedFolder(path, overwrite);
        foreach ((string name, RowRange part) in PartsOf(table, rowsPerFile))
            folder.Write(name, stream => WriteAsync(stream, [part], withKeys: false).GetAwaiter().GetResult());
        folder.Commit();
    }

    private async Task WriteAsync(Stream stream, IEnumerable<RowRange> blocks, bool withKeys)
    {
        DataField[] keyFields = withKeys ? [new DataField<string>(SimulatedTable.SampleColumn)] : [];
        DataField[] fields = [.. table.Scenario.Columns.Select(name => new DataField<double>(name))];

        // Random doubles do not compress.
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.None };
        foreach (DataField field in keyFields)
            options.ColumnEncodingHints[field.Name] = EncodingHint.Dictionary;
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema([.. keyFields, .. fields]), stream, options);
        writer.CustomMetadata = new Dictionary<string, string> { [ParquetMarks.CommandKey] = Command };

        var groups = blocks.SelectMany(block => block.Split(GroupRows));
        foreach (var (block, made) in WorkAhead.InOrder(groups, block => new PooledRows(table, block), cancellation))
        {
            using PooledRows rows = made;
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach (DataField field in keyFields)
                await group.WriteAsync(field, [.. Enumerable.Repeat(table.KeyOf(block)!, rows.Count)]);
            for (int column = 0; column < fields.Length; column++)
                await group.WriteAsync<double>(fields[column], rows.Columns[column].AsMemory(0, rows.Count));
            rowsWritten(block.Count);
        }
    }
}
