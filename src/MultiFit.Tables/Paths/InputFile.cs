using MultiFit.Text;

namespace MultiFit.Tables.Paths;

/// <summary>A file to read, by the path that messages show.</summary>
internal sealed record InputFile(string Path)
{
    public const string StandardInputName = "standard input";

    public static InputFile StandardInput { get; } = new(StandardInputName) { IsStandardInput = true };

    public bool IsStandardInput { get; private init; }

    /// <summary>The size on disk when the file was listed; 0 for a pipe.</summary>
    public long Length { get; init; }

    public DateTime LastWriteTimeUtc { get; init; }

    /// <summary>What the folders between the input and the file say.</summary>
    public IReadOnlyList<PartitionValue> Partitions { get; init; } = [];

    /// <summary>What the folders in the input's own path say.</summary>
    public IReadOnlyList<PartitionValue> OuterPartitions { get; init; } = [];

    /// <summary>The first few of some paths, for a message.</summary>
    public static string Few(IReadOnlyList<string> paths) => ValueText.FirstFew(paths, 3);
}
