using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Paths;

namespace MultiFit.Tables.Blocks;

/// <summary>The one value that a folder's name gives to every row.</summary>
internal sealed class PartitionCells(PartitionValue folder, string path) : TextCells(ColumnOf(folder), FieldSyntax.OfFolders)
{
    public static SourceColumn ColumnOf(PartitionValue folder) => new(folder.Column, SourceType.Untyped) { IsPartition = true };

    public override NumberReading ReadNumbers(Span<double> values, bool[]? keep, ColumnKind? expected = null)
    {
        if (values.IsEmpty || (keep is not null && !keep.AsSpan().Contains(true)))
            return default;
        NumberReading reading = base.ReadNumbers(values[..1], null, expected);
        values.Fill(values[0]);
        return reading.Exact is null ? reading : reading with { Exact = [.. Enumerable.Repeat(reading.Exact[0], values.Length)] };
    }

    public override void ReadLabels(Span<int> codes, bool[]? keep, LabelSet labels) =>
        codes.Fill(folder.Value is null || codes.IsEmpty || (keep is not null && !keep.AsSpan().Contains(true))
            ? -1
            : labels.CodeOf(folder.Value));

    protected override ReadOnlySpan<char> Bare(int row) => folder.Value;

    protected override string Place(int row) => path;
}
