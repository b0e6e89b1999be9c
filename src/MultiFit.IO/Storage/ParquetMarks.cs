using Parquet;

namespace MultiFit.IO.Storage;

/// <summary>What a Parquet file's footer tells of who wrote it.</summary>
/// <param name="Command">The command of ours that signed it, if any did.</param>
/// <param name="IsByOurLibrary">Whether Parquet.Net wrote it, as it does all of ours. Release 1.0.0 signed none.</param>
/// <param name="Columns">Its columns' names.</param>
internal sealed record ParquetMarks(string? Command, bool IsByOurLibrary, IReadOnlyList<string> Columns)
{
    public const string CommandKey = "multifit.command";

    /// <summary>Null if the file is no Parquet that can be read.</summary>
    public static ParquetMarks? Of(string path) => ReadAsync(path).GetAwaiter().GetResult();

    private static async Task<ParquetMarks?> ReadAsync(string path)
    {
        await using FileStream stream = File.OpenRead(path);
        try
        {
            await using ParquetReader reader = await ParquetReader.CreateAsync(stream);
            bool ours = reader.Metadata?.CreatedBy?.StartsWith("Parquet.Net", StringComparison.Ordinal) == true;
            string[] columns = [.. reader.Schema.Fields.Select(field => field.Name)];
            return new(reader.CustomMetadata.GetValueOrDefault(CommandKey), ours, columns);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library fails in many ways on a foreign file, and each means only that we did not write it.
            return null;
        }
    }
}
