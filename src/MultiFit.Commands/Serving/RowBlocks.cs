using System.Runtime.InteropServices;
using MultiFit.IO.Writing;
using MultiFit.Tables.Blocks;

namespace MultiFit.Commands.Serving;

/// <summary>Turns rows of longs, doubles, bools, strings and nulls into blocks, and back.</summary>
internal static class RowBlocks
{
    /// <summary>The rows of a message whose "types" name each block's <see cref="FieldType"/>.</summary>
    public static object?[][] RowsOf(Message message)
    {
        List<Block> blocks = Block.AllOf(message);
        FieldType[] types = TypesOf(message);
        var rows = new object?[message.Head.GetProperty("rows").GetInt32()][];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = new object?[blocks.Count];
            for (int column = 0; column < blocks.Count; column++)
                rows[row][column] = CellOf(blocks[column], types[column], row);
        }

        return rows;
    }

    public static FieldType[] TypesOf(Message message) =>
        [.. Message.TextsOf(message.Head.GetProperty("types")).Select(name => Enum.Parse<FieldType>(name, ignoreCase: true))];

    private static object? CellOf(Block block, FieldType type, int row) => block.IsMissing(row) ? null : type switch
    {
        FieldType.Whole => block.Values<long>()[row],
        FieldType.Real => block.Values<double>()[row],
        FieldType.Flag => block.Values<long>()[row] != 0,
        _ => block.Values<int>()[row] is >= 0 and var place ? block.Labels[place] : null,
    };

    /// <summary>Gathers one column's cells, up to <paramref name="capacity"/> for each block.</summary>
    internal sealed class Builder(FieldType type, int capacity)
    {
        private readonly byte[] bytes = new byte[capacity * sizeof(long)];
        private readonly byte[] missing = new byte[capacity];
        private LabelSet labels = new();
        private int count;

        public void Add(object? cell)
        {
            if (type == FieldType.Text)
                MemoryMarshal.Cast<byte, int>(bytes.AsSpan())[count] = cell is string text ? labels.CodeOf(text) : -1;
            else
                MemoryMarshal.Cast<byte, long>(bytes.AsSpan())[count] = BitsOf(cell);
            missing[count++] = cell is null ? (byte)1 : (byte)0;
        }

        /// <summary>The cells added since the last call. The block lasts until the next is added.</summary>
        public Block Take()
        {
            ReadOnlyMemory<byte> gaps = missing.AsSpan(0, count).Contains((byte)1) ? missing.AsMemory(0, count) : default;
            BlockEncoding numbers = type == FieldType.Real ? BlockEncoding.F8 : BlockEncoding.I8;
            Block block = type == FieldType.Text
                ? new(BlockEncoding.Labels, bytes.AsMemory(0, count * sizeof(int)), default) { Labels = labels.Labels }
                : new(numbers, bytes.AsMemory(0, count * sizeof(long)), gaps);
            (labels, count) = (new LabelSet(), 0);
            return block;
        }

        private static long BitsOf(object? cell) => cell switch
        {
            long whole => whole,
            double real => BitConverter.DoubleToInt64Bits(real),
            true => 1,
            _ => 0,
        };
    }
}
